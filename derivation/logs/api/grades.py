import json
from datetime import date, datetime
from typing import Any, Literal

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, Query, Router, Schema
from ninja.pagination import paginate
from pydantic import FiniteFloat, StrictBool

from derivation.logs.actions import grades
from derivation.logs.api.species import visible_species
from derivation.logs.families import family_key
from derivation.logs.forms.grades import ApprovalForm, BeamForm, GradeForm, WallForm
from derivation.logs.forms.pieces import PieceForm
from derivation.logs.models import LogGrade
from derivation.logs.sheet import rule_sheet
from derivation.permissions import DERIVE
from ingrade.accounts.api import ApiRequest
from ingrade.api.files import FILE
from ingrade.api.forms import typed, valid
from ingrade.api.inputs import Day, Id, Input, NoteIn, Number, ReasonIn, Whole
from ingrade.api.lists import where
from ingrade.errors import Refused
from ingrade.reports import download, pdf
from ingrade.standards import InputError, d3957
from ingrade.ui.forms import offer

router = Router(tags=["log grades"])

_ONE = "/log-grades/{int:id}"
_Kind = Literal["wall", "beam"]
_State = Literal["draft", "approved", "in_force", "withdrawn"]


class LogGradeIn(Input):
    """In inches. Give a `ratio`, or the largest knots."""

    name: str
    kind: _Kind
    species_id: Id
    ratio: Number | None = Field(None, description="The wanted bending strength ratio, a fraction")
    slope: Number | None = Field(None, description="Of grain, 1 in so many; by default to suit")
    diameter: Number | None = None
    flat: Number | None = Field(None, description="Beam: by default 0.3 of the radius")
    knot: Number | None = Field(None, description="Beam")
    fc_as_table_2: StrictBool = Field(False, description="Beam: without the 0.90 of X1.2")
    shape: str | None = Field(None, description="Wall-log: " + ", ".join(d3957.profiles.SHAPES))
    width: Number | None = None
    height: Number | None = None
    points: list[tuple[Number, Number]] | None = Field(None, description="Corners: across, up")
    narrow_knot: Number | None = None
    wide_knot: Number | None = None
    kerf_faces: str | None = Field(None, description="A face, `top bottom` or `left right`")
    kerf_count: Whole | None = Field(None, description="On each face")
    kerf_width: Number | None = None
    kerf_depth: Number | None = None
    kerf_method: d3957.KerfMethod | None = None


class LogApprovalIn(NoteIn):
    effective_on: Day


class LogPiece(Schema):
    """A beam has the first four. A wall-log has `slope` and each face's largest knot, or 0."""

    slope: FiniteFloat
    diameter: FiniteFloat | None = None
    flat: FiniteFloat | None = None
    knot: FiniteFloat | None = None
    top: FiniteFloat | None = None
    bottom: FiniteFloat | None = None
    left: FiniteFloat | None = None
    right: FiniteFloat | None = None
    over_kerf: FiniteFloat | None = None


class LogGradeOut(Schema):
    id: int
    name: str
    kind: _Kind
    species_id: int
    state: _State
    effective_on: date | None = Field(None, alias="approval.effective_on")
    caution: str
    design: dict[str, Any]
    design_values: dict[str, int] = Field(description="psi")
    by: str = Field(alias="by.username")
    at: datetime

    @staticmethod
    def resolve_design_values(grade: LogGrade) -> dict[str, int]:
        return {name: found.value for name, found in grade.rules.design_values.items()}


class LogGradeDetail(LogGradeOut):
    rules: dict[str, Any] = Field(description="Its limits, with every step")

    @staticmethod
    def resolve_rules(grade: LogGrade) -> Any:
        return json.loads(grade.result)


class LogFaultOut(Schema):
    what: str
    measured: float
    limit: float


class LogVerdictOut(Schema):
    best: LogGradeOut | None = Field(description="null if the piece makes none")
    next_better: LogGradeOut | None
    limited_by: list[LogFaultOut] = Field(description="What keeps it out of that")


def _grades(request: ApiRequest) -> QuerySet[LogGrade]:
    return LogGrade.objects.visible_to(request.auth.person()).with_state().order_by("-pk")


@router.get("/log-grades", response=list[LogGradeOut])
@paginate
def list_log_grades(
    request: ApiRequest,
    species_id: Id | None = None,
    kind: _Kind | None = None,
    state: _State | None = None,
) -> QuerySet[LogGrade] | list[LogGrade]:
    """Newest first."""
    found = where(_grades(request), species=species_id, kind=kind)
    return [each for each in found if each.state == state] if state else found


@router.post("/log-grades", response={201: LogGradeDetail})
def add_log_grade(request: ApiRequest, given: LogGradeIn) -> LogGrade:
    """A draft, until a second engineer approves it."""
    request.auth.require_role(DERIVE)
    data = typed(
        given,
        "kind",
        basis="knots" if given.ratio is None else "ratio",
        ratio=given.ratio and 100 * given.ratio,
        points=given.points and "  ".join(f"{x:f},{y:f}" for x, y in given.points),
    )
    form: GradeForm = (WallForm if given.kind == "wall" else BeamForm)(
        data, si=False, may_save=True
    )
    offer(form, "species", visible_species(request).filter(correction=None))
    species = valid(form, unused=form.unused()).cleaned_data["species"]
    return grades.save_grade(request.auth, species, given.kind, form.design(), given.name)


@router.get(_ONE, response=LogGradeDetail)
def get_log_grade(request: ApiRequest, id: int) -> LogGrade:
    return get_object_or_404(_grades(request), pk=id)


@router.post(f"{_ONE}/approve", response=LogGradeOut)
def approve_log_grade(request: ApiRequest, id: int, given: LogApprovalIn) -> LogGrade:
    grade = get_log_grade(request, id)
    grades.approve_grade(request.auth, grade, **valid(ApprovalForm(typed(given))).cleaned_data)
    return get_log_grade(request, id)


@router.post(f"{_ONE}/withdraw", response=LogGradeOut)
def withdraw_log_grade(request: ApiRequest, id: int, given: ReasonIn) -> LogGrade:
    grades.withdraw_grade(request.auth, get_log_grade(request, id), given.reason)
    return get_log_grade(request, id)


@router.get(f"{_ONE}/pdf", **FILE)
def get_log_grade_pdf(request: ApiRequest, id: int, si: bool = False) -> HttpResponse:
    grade = get_log_grade(request, id)
    return download(pdf(rule_sheet(grade, si)), f"{grade.name} rules.pdf")


@router.get(f"{_ONE}/check", response=LogVerdictOut)
def check_log_piece(request: ApiRequest, id: int, piece: Query[LogPiece]) -> dict[str, Any]:
    """A piece's best grade, among those in force for this grade's species and section."""
    grade = get_log_grade(request, id)
    # With their unit, since the form would take the user's own.
    sizes = {name: f"{value} in" for name, value in piece if name != "slope" and value is not None}
    form = PieceForm(typed(piece, family=family_key(grade), **sizes), request.auth.person())
    if not form.grades:
        raise Refused(_("No grade of this species and section is in force."))
    if not (measured := valid(form, unused=form.unused()).piece()):
        missing = sorted(form.fields.keys() - form.unused() - sizes.keys() - {"family", "slope"})
        raise InputError(_("A blank is never taken for a sound face."), field=missing[0])
    verdict = d3957.best_grade(measured, [each.rules for each in form.grades])
    return {
        "best": None if verdict.best is None else form.grades[verdict.best],
        "next_better": None if verdict.next_better is None else form.grades[verdict.next_better],
        "limited_by": list(verdict.limited_by),
    }
