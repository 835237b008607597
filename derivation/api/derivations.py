"""Derivations and published values. Figures are in psi and inches."""

from datetime import date
from typing import Any, Literal

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, Router
from ninja.pagination import paginate
from pydantic import StrictBool

from derivation.actions import approval
from derivation.api.outputs import DerivationDetail, DerivationOut
from derivation.forms.decisions import ApprovalForm
from derivation.forms.derivations import DerivationForm
from derivation.models import Derivation
from derivation.permissions import DERIVE
from derivation.published import histories
from derivation.views.downloads import report_of, workbook_if_ready
from ingrade.accounts.api import ApiRequest
from ingrade.api.files import FILE
from ingrade.api.forms import in_psi, renamed, typed, valid
from ingrade.api.inputs import Day, Id, Input, NoteIn, Number, ReasonIn, Whole
from ingrade.api.lists import where
from ingrade.errors import Refused
from ingrade.standards import d1990
from ingrade.tables.names import key

router = Router(tags=["design values"])

_ONE = "/derivations/{int:id}"
_GRADES = {"SS": "ss", "No.2": "no2"}


class GroupValuesIn(Input):
    """Characteristic values, psi."""

    mor: Number | None = None
    uts: Number | None = None
    ucs: Number | None = None
    moe: Number | None = Field(None, description="The mean")
    median: Number | None = Field(None, description="Of MOE")


class DerivationIn(Input):
    name: str
    species: str = Field(description="The name that the values are published under")
    data_set_ids: list[Id] = Field(max_length=500)
    note: str = Field("", description="Sampling and test methods, for the report")
    gqi_method: d1990.GqiMethod = d1990.GqiMethod.D1990
    temperature_model: d1990.TemperatureModel = d1990.TemperatureModel.D1990
    moisture_model: d1990.MoistureModel = d1990.MoistureModel.D1990
    normalize: StrictBool = False
    no1_as_no2: StrictBool = False
    meter_a: Number | None = None
    meter_b: Number | None = None
    joins_id: Id | None = Field(None, description="The derivation of a group published here")
    group: dict[Literal["SS", "No.2"], GroupValuesIn] = Field({}, description="Or one's values")
    added_species: str = Field("", description="The species that joins the group")


class OverrideIn(ReasonIn):
    checks: list[Whole] = Field(description="Their numbers")


class DerivationApprovalIn(NoteIn):
    effective_on: Day | None = Field(None, description="Left out for a reassessment")


def _derivations(request: ApiRequest) -> QuerySet[Derivation]:
    return Derivation.objects.visible_to(request.auth.person()).with_state().order_by("-pk")


def _computed(request: ApiRequest, id: int) -> Derivation:
    derivation = get_derivation(request, id)
    if not derivation.is_computed:
        raise Refused(_("This derivation has no result."))
    return derivation


@router.get("/derivations", response=list[DerivationOut])
@paginate
def list_derivations(
    request: ApiRequest, species: str | None = None, state: Derivation.State | None = None
) -> QuerySet[Derivation] | list[Derivation]:
    """Newest first."""
    found = where(_derivations(request), species__iexact=species)
    return [each for each in found if each.state == state] if state else found


@router.post("/derivations", response={202: DerivationOut})
def start_derivation(request: ApiRequest, given: DerivationIn) -> Derivation:
    """A job computes it. Get it until its `state` is no longer `running`."""
    request.auth.require_role(DERIVE)
    data = typed(given, "data_set_ids", "group", data_sets=given.data_set_ids)
    places = {"data_sets": "data_set_ids"}
    for grade, values in given.group.items():
        for name, value in values:
            field = f"group_{_GRADES[grade]}_{name}"
            data[field], places[field] = in_psi(value), f"group.{grade}.{name}"
    with renamed(places):
        return valid(DerivationForm(data, request.auth.person())).start(request.auth)


@router.get(_ONE, response=DerivationDetail)
def get_derivation(request: ApiRequest, id: int) -> Derivation:
    return get_object_or_404(_derivations(request), pk=id)


@router.get(f"{_ONE}/result", response=dict[str, Any])
def get_derivation_result(request: ApiRequest, id: int) -> HttpResponse:
    """Every statistic and step, as stored: the very text whose SHA-256 the report prints."""
    return HttpResponse(_computed(request, id).result.text, "application/json")


@router.post(f"{_ONE}/override", response=DerivationDetail)
def override_checks(request: ApiRequest, id: int, given: OverrideIn) -> Derivation:
    approval.override(request.auth, get_derivation(request, id), given.checks, given.reason)
    return get_derivation(request, id)


@router.post(f"{_ONE}/approve", response=DerivationDetail)
def approve_derivation(request: ApiRequest, id: int, given: DerivationApprovalIn) -> Derivation:
    """For a second engineer. It publishes the values, unless the authority must approve them."""
    derivation = get_derivation(request, id)
    values = valid(ApprovalForm(typed(given), derivation)).cleaned_data
    approval.approve(request.auth, derivation, values.get("effective_on"), values["note"])
    return get_derivation(request, id)


@router.post(f"{_ONE}/withdraw", response=DerivationDetail)
def withdraw_derivation(request: ApiRequest, id: int, given: ReasonIn) -> Derivation:
    approval.withdraw(request.auth, get_derivation(request, id), given.reason)
    return get_derivation(request, id)


@router.get(f"{_ONE}/pdf", **FILE)
def get_derivation_pdf(request: ApiRequest, id: int) -> HttpResponse:
    return report_of(_computed(request, id))


@router.get(f"{_ONE}/xlsx", **FILE)
def get_derivation_workbook(request: ApiRequest, id: int) -> HttpResponse:
    """409 while a job makes a large one."""
    if workbook := workbook_if_ready(_computed(request, id)):
        return workbook
    raise Refused(_("The workbook is being made. Ask again shortly."))


@router.get("/design-values", response=list[DerivationDetail])
@paginate
def list_published_values(
    request: ApiRequest, species: str | None = None, on: date | None = None
) -> list[Derivation]:
    """For each species, the derivation whose values are in force on a day, by default today."""
    in_force = (history.in_force(on) for history in histories(_derivations(request)))
    return [d for d in in_force if d and (species is None or key(d.species) == key(species))]
