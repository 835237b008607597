from datetime import datetime

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Query, Router, Schema
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.api.days import Days
from ingrade.api.forms import changed, typed, valid
from ingrade.api.inputs import ChangeIn, Id, Input, Number, ReasonIn, Time, Whole
from ingrade.api.lists import opposite, where
from ingrade.api.marks import brief
from qc.actions import machines, runs
from qc.dues import CalibrationDue, calibrations_due
from qc.forms.machines import CalibrationForm, EndRunForm, MachineForm, RunForm, SettingForm
from qc.models import Calibration, Check, Machine, Run, SettingChange
from qc.permissions import SET_UP_LINE

router = Router(tags=["machines"])

_ONE = "/machines/{int:id}"


class _ScheduleIn(Input):
    bar_tolerance: Number | None = Field(None, description="percent")
    bar_hours: Whole | None = Field(None, description="Between bar checks; null: no schedule")
    lab_tolerance: Number | None = Field(None, description="percent")
    lab_days: Whole | None = Field(None, description="Between lab comparisons; null: no schedule")


class MachineIn(_ScheduleIn):
    plant_id: Id
    name: str


class MachineChangeIn(ChangeIn, _ScheduleIn):
    name: str = ""


class RunEndIn(Input):
    at: Time | None = None


class RunIn(RunEndIn):
    lines: list[str] = Field(max_length=100, description="The codes of the lines being made")


class SettingIn(Input):
    name: str
    after: Number
    reason: str
    before: Number | None = Field(None, description="By default the last on record")
    at: Time | None = None


class CalibrationIn(Input):
    kind: Check
    reference: list[Number] = Field(
        description="The bar's known value, or the lab's E of each piece"
    )
    readings: list[Number] = Field(description="The grader's, in the same order and unit")
    at: Time | None = None
    note: str = ""


class MachineOut(Schema):
    id: int
    plant_id: int
    name: str
    bar_tolerance: float
    bar_hours: int | None
    lab_tolerance: float
    lab_days: int | None
    lines: list[str]
    edition: int

    @staticmethod
    def resolve_lines(machine: Machine) -> list[str]:
        return [line.code for line in machine.lines.all()]


class CalibrationDueOut(Schema):
    kind: Check = Field(alias="check")
    due_at: datetime | None = Field(alias="at")
    is_overdue: bool
    has_failed: bool


class RunOut(Schema):
    id: int
    lines: list[str]
    started_at: datetime
    ended_at: datetime | None
    by: str = Field(alias="by.username")

    @staticmethod
    def resolve_lines(run: Run) -> list[str]:
        return [line.code for line in run.lines.all()]


class SettingOut(Schema):
    id: int
    name: str
    before: float | None
    after: float
    reason: str
    at: datetime
    by: str = Field(alias="by.username")

    @staticmethod
    def resolve_before(change: SettingChange) -> str | None:
        return change.before or None


class CalibrationOut(Schema):
    id: int
    kind: Check
    at: datetime
    reference: list[float]
    readings: list[float]
    error: float = Field(description="The grader above the reference, percent")
    tolerance: float
    passed: bool
    note: str
    by: str = Field(alias="by.username")
    void_reason: str | None = Field(None, alias="void.reason")


def _visible(request: ApiRequest, id: int) -> Machine:
    return get_object_or_404(Machine.objects.visible_to(request.auth.person()), pk=id)


def _known(request: ApiRequest) -> QuerySet[Machine]:
    """With those that the host sets up, but whose records it doesn't see."""
    user = request.auth.person()
    known = Q(pk__in=Machine.objects.visible_to(user)) | Q(plant__in=SET_UP_LINE.plants(user))
    return Machine.objects.filter(known).prefetch_related("lines").order_by("name", "pk")


def _save(request: ApiRequest, machine: Machine | None, given: _ScheduleIn) -> Machine:
    user = request.auth.person()
    form = valid(MachineForm(changed(MachineForm(None, user, machine), given), user, machine))
    return machines.save_machine(request.auth, form.instance, seen=form.cleaned_data["seen"])


@router.get("/machines", response=list[MachineOut])
@paginate
def list_machines(request: ApiRequest, plant_id: Id | None = None) -> QuerySet[Machine]:
    return where(_known(request), plant=plant_id)


@router.post("/machines", response={201: MachineOut})
def add_machine(request: ApiRequest, given: MachineIn) -> Machine:
    request.auth.require_role(SET_UP_LINE)
    return _save(request, None, given)


@router.get(_ONE, response=MachineOut)
def get_machine(request: ApiRequest, id: int) -> Machine:
    return get_object_or_404(_known(request), pk=id)


@router.patch(_ONE, response=MachineOut)
def change_machine(request: ApiRequest, id: int, given: MachineChangeIn) -> Machine:
    machine = get_machine(request, id)
    request.auth.require(SET_UP_LINE, machine)
    return _save(request, machine, given)


@router.get(f"{_ONE}/runs", response=list[RunOut])
@paginate
def list_runs(
    request: ApiRequest, id: int, days: Query[Days], ended: bool | None = None
) -> QuerySet[Run]:
    machine = _visible(request, id)
    found = machine.runs.filter(days.holding("started_at", machine.plant.zone))
    found = found.select_related("end", "by").prefetch_related("lines")
    return where(found, end__isnull=opposite(ended))


@router.post(f"{_ONE}/runs", response={201: RunOut})
def start_run(request: ApiRequest, id: int, given: RunIn) -> Run:
    """Its lines owe samples until it ends. It ends the run before it."""
    machine = _visible(request, id)
    form = RunForm(typed(given), machine)
    vars(form.fields["lines"])["to_field_name"] = "code"
    return runs.start_run(request.auth, machine, **valid(form, machine.plant.zone).cleaned_data)


@router.post(f"{_ONE}/end-run", response=RunOut)
def end_run(request: ApiRequest, id: int, given: RunEndIn) -> Run:
    machine = _visible(request, id)
    form = valid(EndRunForm(typed(given)), machine.plant.zone)
    return runs.end_run(request.auth, machine, **form.cleaned_data)


@router.get(f"{_ONE}/settings", response=list[SettingOut])
@paginate
def list_settings(
    request: ApiRequest, id: int, days: Query[Days], name: str | None = None
) -> QuerySet[SettingChange]:
    machine = _visible(request, id)
    found = machine.settings.filter(days.holding("at", machine.plant.zone))
    return where(found.select_related("by"), name__iexact=name)


@router.post(f"{_ONE}/settings", response={201: SettingOut})
@brief
def record_setting(request: ApiRequest, id: int, given: SettingIn) -> SettingChange:
    """A change reaches every line on the machine, and the agency is told."""
    machine = _visible(request, id)
    form = valid(SettingForm(typed(given)), machine.plant.zone)
    return machines.record_setting(request.auth, machine, **form.cleaned_data)


@router.get(f"{_ONE}/calibrations", response=list[CalibrationOut])
@paginate
def list_calibrations(
    request: ApiRequest,
    id: int,
    days: Query[Days],
    kind: Check | None = None,
    passed: bool | None = None,
    voided: bool | None = None,
) -> QuerySet[Calibration]:
    machine = _visible(request, id)
    found = machine.calibrations.filter(days.holding("at", machine.plant.zone))
    found = found.select_related("by", "void")
    return where(found, kind=kind, passed=passed, void__isnull=opposite(voided))


@router.post(f"{_ONE}/calibrations", response={201: CalibrationOut})
@brief
def record_calibration(request: ApiRequest, id: int, given: CalibrationIn) -> Calibration:
    machine, data = _visible(request, id), typed(given)
    data |= {name: " ".join(data[name]) for name in ("reference", "readings")}
    form = valid(CalibrationForm(data), machine.plant.zone)
    return machines.record_calibration(request.auth, machine, **form.cleaned_data)


@router.post(_ONE + "/calibrations/{int:calibration}/void", response=CalibrationOut)
def void_calibration(
    request: ApiRequest, id: int, calibration: int, given: ReasonIn
) -> Calibration:
    """It stays on record, and so does a hold that it caused."""
    found = get_object_or_404(_visible(request, id).calibrations, pk=calibration)
    machines.void_calibration(request.auth, found, given.reason)
    return found


@router.get(f"{_ONE}/calibrations-due", response=list[CalibrationDueOut])
@paginate
def list_calibrations_due(
    request: ApiRequest, id: int, kind: Check | None = None
) -> list[CalibrationDue]:
    return [due for due in calibrations_due(_visible(request, id)) if kind in (None, due.check)]
