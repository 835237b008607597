"""Grades, and a line's set-up, which the host's administrator may see although its tests not."""

from typing import Literal

from django.db import transaction
from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, Router, Schema
from ninja.pagination import paginate
from pydantic import StrictBool

from ingrade.accounts.api import ApiRequest
from ingrade.api.forms import changed, renamed, typed, valid
from ingrade.api.inputs import ChangeIn, Day, Id, Input, Whole
from ingrade.api.lists import where
from ingrade.setup.api.organisations import known_plants
from ingrade.standards import InputError, msr
from ingrade.standards.msr.grades import same_grade
from qc.actions import lines
from qc.api.common import visible_lines
from qc.api.holds import DecisionOut
from qc.api.lines import router as lines_router
from qc.forms.lines import CertificateForm, GradeForm, LineChangeForm, LineForm
from qc.models import Decision, Grade, Line
from qc.permissions import SET_UP_LINE

router = Router(tags=["set-up"])


class GradeIn(Input):
    name: str = Field(examples=["2250f-1.7E"])
    system: msr.System
    fb: Whole
    e: Whole
    ft: Whole
    fc: Whole


class GradeOut(Schema):
    name: str
    system: msr.System
    fb: int
    e: int
    ft: int
    fc: int


class OpeningIn(Input):
    """The agency's certificate, and the sums as they stood at the start of that day."""

    reference: str
    starts_on: Day | None = Field(
        None, description="By default today. Earlier samples hold nothing."
    )
    cusum: Whole = 0
    low_run: Whole = 0
    bending_run: Whole = 0
    tension_run: Whole = 0


class LineCertificateIn(OpeningIn):
    approves_plan: StrictBool = Field(
        False, description="Counts only where you may record the agency's letter"
    )


class LineIn(Input):
    plant_id: Id
    code: str
    grade: str = Field(examples=["1650f-1.5E"])
    size: str = Field(examples=["2x4"])
    species: str
    gauge: msr.Gauge = msr.Gauge.MIDSPAN
    machine_id: Id | None = Field(None, description="Needed if the plant has several")
    certificate: LineCertificateIn | None = Field(None, description="Left out: it must qualify")


class LineChangeIn(ChangeIn):
    species: str = ""
    gauge: msr.Gauge = msr.Gauge.MIDSPAN


class LineSetUpOut(Schema):
    code: str
    plant_id: int
    kind: Literal["machine_graded", "scl"] = Field(alias="kind.name")
    grade: str | None = Field(None, alias="grade.name")
    size: str
    species: str
    gauge: msr.Gauge
    machine_id: int | None
    product_id: int | None = Field(alias="scl_product_id")
    plan_approved: bool = Field(alias="plan_version.is_approved")
    edition: int


@router.get("/grades", response=list[GradeOut])
@paginate
def list_grades(request: ApiRequest, system: msr.System | None = None) -> QuerySet[Grade]:
    """Design values in psi."""
    return where(Grade.objects.order_by("-system", "fb", "e", "pk"), system=system)


@router.post("/grades", response={201: GradeOut})
def add_grade(request: ApiRequest, given: GradeIn) -> Grade:
    """Every organisation can use it, and its values can't be changed later."""
    return lines.add_grade(request.auth, valid(GradeForm(typed(given))).instance)


def _lines(request: ApiRequest) -> QuerySet[Line]:
    settable = Q(plant__in=SET_UP_LINE.plants(request.auth.person()))
    found = Line.objects.filter(settable | Q(pk__in=visible_lines(request)))
    return found.select_related("grade").prefetch_related("plans__approval")


def _graded(request: ApiRequest, code: str) -> Line:
    return get_object_or_404(_lines(request).exclude(grade=None), code=code)


def _certificate(given: OpeningIn, line: Line) -> lines.Certificate:
    data = typed(given, "starts_on", "approves_plan", at=given.starts_on)
    return valid(CertificateForm(data)).certificate(line.plant)


@router.get("/plants/{int:id}/lines", response=list[LineSetUpOut])
@paginate
def list_line_set_ups(request: ApiRequest, id: int, machine_id: Id | None = None) -> QuerySet[Line]:
    plant = get_object_or_404(known_plants(request.auth.person()), pk=id)
    return where(_lines(request), plant=plant, machine=machine_id)


# On the router that has this path's GET, since the first with a path takes all of its methods.
@lines_router.post("/lines", response={201: LineSetUpOut}, tags=["set-up"])
def add_line(request: ApiRequest, given: LineIn) -> Line:
    """A machine-graded line on the default plan. An SCL line is added to its product."""
    request.auth.require_role(SET_UP_LINE)
    grade = next((g for g in Grade.objects.all() if same_grade(g.name, given.grade)), None)
    if grade is None:
        raise InputError(_("There is no such grade."), field="grade")
    form = valid(LineForm(typed(given, "certificate", grade=grade.pk), request.auth.person()))
    names = {name: f"certificate.{name}" for name in OpeningIn.model_fields}
    with renamed(names | {"at": "certificate.starts_on"}), transaction.atomic():
        line = lines.create_line(request.auth, form.line())
        if paper := given.certificate:
            certificate = _certificate(paper, line)
            lines.open_certified(request.auth, line, certificate, approves_plan=paper.approves_plan)
    return get_line_set_up(request, line.code)


@router.get("/lines/{code}/set-up", response=LineSetUpOut)
def get_line_set_up(request: ApiRequest, code: str) -> Line:
    return get_object_or_404(_lines(request), code=code)


@router.patch("/lines/{code}/set-up", response=LineSetUpOut)
def change_line(request: ApiRequest, code: str, given: LineChangeIn) -> Line:
    """The code, grade, size and machine never change."""
    line = _graded(request, code)
    valid(LineChangeForm(changed(LineChangeForm(instance=line), given), instance=line))
    lines.change_line(request.auth, line, seen=given.edition)
    return line


@router.post("/lines/{code}/open", response={201: DecisionOut})
def open_line(request: ApiRequest, code: str, given: OpeningIn) -> Decision:
    """Start a line that is already certified. Doing so again corrects it, until it signals."""
    line = _graded(request, code)
    with renamed({"at": "starts_on"}):
        return lines.open_line(request.auth, line, _certificate(given, line))
