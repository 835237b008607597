from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, File, Form, Router, Schema, UploadedFile
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.api.files import FILE, kept_file
from ingrade.api.forms import renamed, typed, valid
from ingrade.api.inputs import Edition, Input
from ingrade.api.lists import opposite, where
from ingrade.standards import InputError
from qc.actions import plans
from qc.api.common import visible_line
from qc.api.holds import letter_of
from qc.forms.plans import PlanForm
from qc.kinds import Plan
from qc.models import PlanApproval, PlanVersion
from qc.scl.forms.plans import PlanForm as SclPlanForm

router = Router(tags=["plans"])

_ONE = "/lines/{code}/plans/{int:number}"


class ProposalIn(Input):
    after: Edition = Field(description="The latest version's number. An older one gives 409.")
    reason: str
    constants: dict[str, Any] = Field(
        description="Those that change, named and nested as the latest version has them",
        examples=[{"cusum_limit": 200000}],
    )


class PlanApprovalOut(Schema):
    by: str = Field(alias="by.username")
    recorded_at: datetime
    effective_at: datetime
    letter: str = Field(description="If there is one, `by` only recorded the agency's approval")


class PlanOut(Schema):
    number: int
    in_force: bool
    constants: dict[str, Any] = Field(description="Decimals are text, so that they stay exact")
    reason: str
    proposed_by: str | None = Field(None, alias="proposed_by.username")
    proposed_at: datetime
    approval: PlanApprovalOut | None = None

    @staticmethod
    def resolve_in_force(version: PlanVersion) -> bool:
        return version.is_approved and version == version.line.plan_version()


def _versions(request: ApiRequest, code: str) -> QuerySet[PlanVersion]:
    versions = visible_line(request, code).plans.select_related("proposed_by", "approval__by")
    return versions.prefetch_related("line__plans__approval")


def _leaves(constants: Mapping[str, Any], *above: str) -> Iterator[tuple[tuple[str, ...], Any]]:
    for name, value in constants.items():
        if isinstance(value, dict):
            yield from _leaves(value, *above, name)
        else:
            yield (*above, name), value


def _field_at(path: tuple[str, ...]) -> str:
    """An SCL plan's `schedules.bending.usual.pieces` is its form's `bending_usual_pieces`."""
    return "_".join(path[1:] if path[0] in ("schedules", "limits") else path)


def _as_typed(field: forms.Field, value: Any, place: str) -> Any:
    if isinstance(value, list) and all(isinstance(pair, list) for pair in value):
        return ", ".join(": ".join(map(str, pair)) for pair in value)  # the qualification's sizes
    if isinstance(value, list) or isinstance(value, bool) != isinstance(field, forms.BooleanField):
        raise InputError(_("This is not the kind of value that the plan has here."), field=place)
    return value


def _changed(latest: PlanVersion, changes: Mapping[str, Any]) -> Plan:
    line = latest.line
    form_of: Any = SclPlanForm if line.scl_product_id else PlanForm
    plan = line.kind.read_plan(latest)
    blank, stored = form_of(None, plan), dict(_leaves(latest.constants))
    data = {field.name: field.value() for field in blank}
    for path, value in _leaves(changes):
        name, place = _field_at(path), ".".join(("constants", *path))
        if name in blank.fields:
            data |= typed({name: _as_typed(blank.fields[name], value, place)})
        elif path not in stored or stored[path] != value:
            raise InputError(_("The plan has no such constant that can be changed."), field=place)
    paths = [*stored, *dict(_leaves(changes))]
    with renamed({_field_at(path): ".".join(("constants", *path)) for path in paths}):
        proposed: Plan = valid(form_of(data, plan)).plan
    return proposed


@router.get("/lines/{code}/plans", response=list[PlanOut])
@paginate
def list_plans(
    request: ApiRequest, code: str, approved: bool | None = None
) -> QuerySet[PlanVersion]:
    """Every version, oldest first."""
    return where(_versions(request, code), approval__isnull=opposite(approved))


@router.post("/lines/{code}/plans", response={201: PlanOut})
def propose_plan(request: ApiRequest, code: str, given: ProposalIn) -> PlanVersion:
    """It judges nothing until the agency approves it. A `cusum_limit` of null is solved for."""
    line = visible_line(request, code)
    plan = _changed(line.plans.latest("number"), given.constants)
    return plans.propose_plan(request.auth, line, plan, given.reason, after=given.after)


@router.get(_ONE, response=PlanOut)
def get_plan(request: ApiRequest, code: str, number: int) -> PlanVersion:
    return get_object_or_404(_versions(request, code), number=number)


@router.post(f"{_ONE}/approve", response=PlanOut)
def approve_plan(request: ApiRequest, code: str, number: int) -> PlanVersion:
    """For the agency. Whoever proposed the version can't approve it."""
    plans.approve_plan(request.auth, get_plan(request, code, number))
    return get_plan(request, code, number)


@router.post(f"{_ONE}/approve-by-letter", response=PlanOut)
def approve_plan_by_letter(
    request: ApiRequest, code: str, number: int, letter: Form[str], file: File[UploadedFile]
) -> PlanVersion:
    """For an agency with no login here. `letter` is its reference and date, and `file` a copy."""
    plans.approve_plan(request.auth, get_plan(request, code, number), letter_of(letter, file))
    return get_plan(request, code, number)


@router.get(f"{_ONE}/letter", **FILE)
def get_plan_letter(request: ApiRequest, code: str, number: int) -> FileResponse:
    approval = get_object_or_404(PlanApproval, version=get_plan(request, code, number))
    return kept_file(approval.file_digest, approval.file_name)
