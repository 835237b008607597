from datetime import datetime
from typing import Any, Literal

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.api.forms import changed, renamed, typed, valid
from ingrade.api.inputs import ChangeIn, Edition, Id, Input, Number, Time, Whole
from ingrade.api.lists import where
from ingrade.api.marks import about_line, its_own
from ingrade.standards import charts
from qc.permissions import MANAGE
from qc.quantities.actions import definitions
from qc.quantities.forms.definition import QuantityForm
from qc.quantities.forms.periods import FreezeForm
from qc.quantities.models import Charted, Limits, Quantity

router = Router(tags=["quantities"])

ONE = "/quantities/{int:id}"
_Rules = Literal["western_electric", "nelson", "limits_only"]
_RULES: dict[_Rules, charts.Rule] = {
    "western_electric": charts.WESTERN_ELECTRIC,
    "nelson": charts.NELSON,
    "limits_only": charts.Rule.BEYOND_LIMITS,
}


class _SettingsIn(Input):
    line: str | None = Field(None, description="A line's code; null: the whole plant")
    unit: str = ""
    lower: Number | None = Field(None, description="The specification, in `unit`")
    upper: Number | None = None
    rules: _Rules = "western_electric"
    sigmas: Number | None = None
    weight: Number | None = Field(None, description="An EWMA's")
    k: Number | None = Field(None, description="A CUSUM's allowance, in standard errors")
    h: Number | None = None
    head_start: Number | None = None


class QuantityIn(_SettingsIn):
    plant_id: Id
    name: str
    kind: charts.Kind
    size: Whole = Field(description="The values in a measurement")


class QuantityChangeIn(ChangeIn, _SettingsIn):
    name: str = ""
    kind: charts.Kind | None = None
    size: Whole | None = None


class FreezeIn(Input):
    edition: Edition
    reason: str
    first_at: Time | None = None
    last_at: Time | None = None


class _ChartedOut(Schema):
    kind: charts.Kind = Field(alias="design.kind")
    rules: _Rules
    sigmas: float = Field(alias="design.sigmas")
    weight: float = Field(alias="design.weight")
    k: float = Field(alias="design.k")
    h: float = Field(alias="design.h")
    head_start: float = Field(alias="design.head_start")

    @staticmethod
    def resolve_rules(charted: Charted) -> str:
        return next(name for name, rules in _RULES.items() if rules == charted.design.rules)


class QuantityOut(_ChartedOut):
    id: int
    plant_id: int
    line: str | None = Field(None, alias="line.code")
    name: str
    unit: str
    size: int
    lower: float | None
    upper: float | None
    edition: int


class LimitsOut(_ChartedOut):
    number: int
    center: float
    sigma: float
    first_at: datetime = Field(alias="first")
    last_at: datetime = Field(alias="last")
    count: int
    reason: str
    by: str = Field(alias="by.username")
    at: datetime


def _quantities(request: ApiRequest) -> QuerySet[Quantity]:
    visible = Quantity.objects.visible_to(request.auth.person()).select_related("plant", "line")
    return where(visible, line__code=request.auth.only_line or None)


def _save_form(request: ApiRequest, given: _SettingsIn, quantity: Quantity | None) -> Quantity:
    def form_of(data: Any) -> QuantityForm:
        form = QuantityForm(data, request.auth.person(), quantity)
        vars(form.fields["line"])["to_field_name"] = "code"
        return form

    more = {"rules": int(_RULES[given.rules])} if "rules" in given.model_fields_set else {}
    if quantity:
        more["plant"] = quantity.plant_id
    return valid(form_of(changed(form_of(None), given, **more))).filled()


@router.get("/quantities", response=list[QuantityOut])
@paginate
@about_line(its_own)
def list_quantities(
    request: ApiRequest, plant_id: Id | None = None, line: str | None = None
) -> QuerySet[Quantity]:
    return where(_quantities(request), plant=plant_id, line__code=line)


@router.post("/quantities", response={201: QuantityOut})
def add_quantity(request: ApiRequest, given: QuantityIn) -> Quantity:
    request.auth.require_role(MANAGE)
    return definitions.define_quantity(request.auth, _save_form(request, given, None))


@router.get(ONE, response=QuantityOut)
@about_line(its_own)
def get_quantity(request: ApiRequest, id: int) -> Quantity:
    return get_object_or_404(_quantities(request), pk=id)


@router.patch(ONE, response=QuantityOut)
def change_quantity(request: ApiRequest, id: int, given: QuantityChangeIn) -> Quantity:
    """Frozen limits keep the chart that they were frozen with."""
    quantity = get_quantity(request, id)
    request.auth.require(MANAGE, quantity)
    _save_form(request, given, quantity)
    definitions.change_quantity(request.auth, quantity, seen=given.edition)
    return quantity


@router.get(f"{ONE}/limits", response=list[LimitsOut])
@paginate
@about_line(its_own)
def list_limits(request: ApiRequest, id: int, number: Id | None = None) -> QuerySet[Limits]:
    return where(get_quantity(request, id).limits.select_related("by"), number=number)


@router.post(f"{ONE}/limits", response={201: LimitsOut})
@about_line(its_own)
def freeze_limits(request: ApiRequest, id: int, given: FreezeIn) -> Limits:
    """On the measurements of a period when the process ran as it should."""
    quantity = get_quantity(request, id)
    data = typed(given, "first_at", "last_at", first=given.first_at, last=given.last_at)
    with renamed({"first": "first_at", "last": "last_at"}):
        period = valid(FreezeForm(data, quantity)).period
    return definitions.freeze_limits(
        request.auth, quantity, period, given.reason, seen=given.edition
    )
