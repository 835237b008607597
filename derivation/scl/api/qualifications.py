from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema
from ninja.pagination import paginate
from pydantic import StrictBool

from derivation.scl.actions import certifying, preparing
from derivation.scl.api.products import ONE as PRODUCT
from derivation.scl.api.products import CertifiedValuesOut, visible_product
from derivation.scl.assessment import assess
from derivation.scl.forms.qualification import CertifyForm, ChoicesForm
from derivation.scl.models import Qualification
from ingrade.accounts.api import ApiRequest
from ingrade.api.forms import changed, in_psi, renamed, valid
from ingrade.api.inputs import ChangeIn, Day, Edition, Id, Input, Number, ReasonIn
from ingrade.api.lists import opposite, where
from ingrade.standards import Outcome
from ingrade.standards.d5456 import Distribution, Property

router = Router(tags=["SCL qualifications"])

ONE = "/scl/qualifications/{int:id}"


class ChoicesIn(ChangeIn):
    reference_depth: Number | None = Field(None, description="Publish Fb at it; null: as tested")
    reference_length: Number | None = Field(None, description="Publish Ft at it; null: as tested")
    qc_as_qualified: StrictBool = False
    planar_shear: StrictBool = False
    distributions: dict[Property, Distribution | None] = Field(
        {}, description="null: the better fit"
    )
    reason: str = Field("", description="Needed while a distribution is named")


class WaiverIn(ReasonIn):
    key: str = Field(description="Of an open line of the checklist")


class CertifyIn(Input):
    edition: Edition
    reference: str
    effective_on: Day
    inspected: StrictBool = Field(description="You have inspected the plots of the fits (7.2.1.2)")
    values: dict[Property, Number] = Field({}, description="To publish other than those proposed")
    note: str = ""


class QualificationOut(Schema):
    id: int
    product_id: int
    by: str = Field(alias="by.username")
    at: datetime
    certified: CertifiedValuesOut | None = Field(None, alias="certification.issued")


class ChecklistLineOut(Schema):
    key: str
    group: str
    name: str
    clause: str
    outcome: Outcome
    detail: str
    open: bool
    waivable: bool
    reason: str | None = Field(None, description="Why it was overridden")


class QualifiedPropertyOut(Schema):
    property: Property
    n: int
    distribution: Distribution | None
    characteristic: float | None
    supported: float | None
    proposed: float | None = Field(None, alias="design.value")
    size: float | None = Field(None, alias="design.size")
    steps: list[dict[str, Any]]


class ChoicesOut(Schema):
    edition: int
    reference_depth: float | None
    reference_length: float | None
    qc_as_qualified: bool
    planar_shear: bool
    distributions: dict[Property, Distribution]


class QualificationDetail(QualificationOut):
    edition: int = Field(description="Send it back to certify")
    checks: list[ChecklistLineOut]
    properties: list[QualifiedPropertyOut]
    choices: ChoicesOut = Field(alias="chosen")


def _qualifications(request: ApiRequest) -> QuerySet[Qualification]:
    visible = Qualification.objects.visible_to(request.auth.person())
    return visible.select_related("by", "product__plant", "certification__issued__by")


def visible_qualification(request: ApiRequest, id: int) -> Qualification:
    return get_object_or_404(_qualifications(request), pk=id)


@router.get("/scl/qualifications", response=list[QualificationOut])
@paginate
def list_qualifications(
    request: ApiRequest, product_id: Id | None = None, certified: bool | None = None
) -> QuerySet[Qualification]:
    found = _qualifications(request)
    return where(found, product=product_id, certification__isnull=opposite(certified))


@router.post(f"{PRODUCT}/qualifications", response={201: QualificationOut})
def start_qualification(request: ApiRequest, id: int) -> Qualification:
    return preparing.start_qualification(request.auth, visible_product(request, id))


@router.get(ONE, response=QualificationDetail)
def get_qualification(request: ApiRequest, id: int) -> Qualification:
    """Its checklist and values, in psi. Once it is certified, they are as they were signed."""
    found = visible_qualification(request, id)
    assessed = assess(found)
    record = found.certification.record if hasattr(found, "certification") else assessed.record
    vars(found).update(
        edition=assessed.revision,
        checks=[line for group in record["groups"] for line in group["checks"]],
        properties=record["properties"],
        chosen=vars(found.current_choices()) | {"edition": found.choices.count()},
    )
    return found


@router.patch(f"{ONE}/choices", response=QualificationDetail)
def change_choices(request: ApiRequest, id: int, given: ChoicesIn) -> Qualification:
    """`edition` is that of its `choices`."""
    found = visible_qualification(request, id)
    opened = found.current_choices(), given.edition, False
    named = {name.value: value for name, value in given.distributions.items()}
    data = changed(ChoicesForm(None, *opened), given, "distributions", **named)
    with renamed({name: f"distributions.{name}" for name in named}):
        choices = valid(ChoicesForm(data, *opened)).choices()
        preparing.choose(request.auth, found, choices, seen=given.edition, reason=given.reason)
    return get_qualification(request, id)


@router.post(f"{ONE}/override", response=QualificationDetail)
def override_checklist_line(request: ApiRequest, id: int, given: WaiverIn) -> Qualification:
    """For someone in the agency who didn't help to prepare it."""
    certifying.waive(request.auth, visible_qualification(request, id), given.key, given.reason)
    return get_qualification(request, id)


@router.post(f"{ONE}/certify", response=QualificationDetail)
def certify_qualification(request: ApiRequest, id: int, given: CertifyIn) -> Qualification:
    """For someone in the agency who didn't help to prepare it. 409 while a line is open."""
    found = visible_qualification(request, id)
    assessed = assess(found)
    named = {name.value: in_psi(value) for name, value in given.values.items()}
    blank = CertifyForm(None, assessed, si=False)
    with renamed({name.value: f"values.{name}" for name in Property}):
        form = valid(CertifyForm(changed(blank, given, "values", **named), assessed, si=False))
        data = form.cleaned_data
        stated = {name: data[name] for name in ("seen", "reference", "effective_on", "note")}
        certifying.certify(request.auth, found, values={n: data[n] for n in form.names}, **stated)
    return get_qualification(request, id)
