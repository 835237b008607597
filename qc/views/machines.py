from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ingrade.ui.charts import Chart, Pane, Series
from ingrade.ui.forms import errors_on, form_page, posted, use_zone
from ingrade.ui.requests import PageRequest
from qc.actions import machines, runs
from qc.dues import calibrations_due
from qc.forms.correction import ReasonForm
from qc.forms.machines import CalibrationForm, EndRunForm, MachineForm, RunForm, SettingForm
from qc.models import Calibration, Check, Machine
from qc.permissions import ENTER_TESTS, SET_UP_LINE
from qc.views.common import set_up_home

_CHARTED = 120


def _visible(request: PageRequest, pk: int) -> Machine:
    return get_object_or_404(Machine.objects.visible_to(request.user), pk=pk)


@require_safe
def machine_list(request: PageRequest) -> HttpResponse:
    visible = Machine.objects.visible_to(request.user).select_related("plant")
    context = {
        "machines": visible.prefetch_related("lines").order_by("plant__name", "name"),
        "running": set(
            visible.filter(runs__isnull=False, runs__end=None).values_list("pk", flat=True)
        ),
        "may_add": request.user.has_role(*SET_UP_LINE.roles),
    }
    return render(request, "qc/machines.html", context)


@require_safe
def machine_page(request: PageRequest, pk: int) -> HttpResponse:
    machine = _visible(request, pk)
    calibrations = machine.calibrations.select_related("by", "void").reverse()
    drift = [
        (check, list(calibrations.filter(kind=check, void=None)[:_CHARTED])) for check in Check
    ]
    recent = machine.runs.select_related("end", "by").prefetch_related("lines").reverse()
    context = {
        "machine": machine,
        "runs": recent[:6],
        "is_running": recent.filter(end=None).exists(),
        "dues": calibrations_due(machine),
        "charts": [_drift_chart(machine, check, done[::-1]) for check, done in drift if done],
        "calibrations": calibrations[:8],
        "settings": machine.settings.select_related("by").reverse()[:20],
        "may_enter": request.actor.may(ENTER_TESTS, machine),
        "may_set_up": request.actor.may(SET_UP_LINE, machine),
    }
    return render(request, "qc/machine.html", context)


def _drift_chart(machine: Machine, check: Check, done: Sequence[Calibration]) -> Chart:
    errors = [float(calibration.error) for calibration in done]
    failed = [None if c.passed else error for c, error in zip(done, errors, strict=True)]
    series = [
        Series(_("Grader above the reference"), errors, "line"),
        Series(_("Tolerance"), [float(c.tolerance) for c in done], "limit"),
        Series(_("Tolerance"), [-float(c.tolerance) for c in done], "limit"),
        Series(_("Failed"), failed, "signal"),
    ]
    times = [calibration.at.astimezone(machine.plant.zone) for calibration in done]
    return Chart(
        x=list(range(len(done))),
        x_label=_("Checks in order"),
        panes=[Pane(f"{check.label} (%)", series, 130, decimals=2)],
        ticks=[f"{time:%Y-%m-%d}" for time in times],
        captions=[f"{time:%Y-%m-%d %H:%M}" for time in times],
    )


def _record(
    request: PageRequest,
    machine: Machine,
    form: forms.Form,
    action: Callable[..., object],
    title: str,
    *,
    subject: object = None,
    **page: Any,
) -> HttpResponse:
    """A page whose form's fields are the action's arguments."""
    request.actor.require(ENTER_TESTS, machine)
    use_zone(form, machine.plant.zone)
    if form.is_valid():
        with errors_on(form):
            action(request.actor, subject or machine, **form.cleaned_data)
            return redirect(machine)
    return form_page(request, form, f"{machine}: {title}", back=machine.get_absolute_url(), **page)


def start_run(request: PageRequest, pk: int) -> HttpResponse:
    machine = _visible(request, pk)
    intro = _("These lines owe samples until the run ends. Starting it ends the run before it.")
    form = RunForm(posted(request), machine)
    return _record(request, machine, form, runs.start_run, _("start a run"), intro=intro)


def end_run(request: PageRequest, pk: int) -> HttpResponse:
    form = EndRunForm(posted(request))
    return _record(request, _visible(request, pk), form, runs.end_run, _("end the run"))


def setting(request: PageRequest, pk: int) -> HttpResponse:
    machine = _visible(request, pk)
    return _record(
        request,
        machine,
        SettingForm(posted(request)),
        machines.record_setting,
        _("record a setting"),
        intro=_("A change reaches every line on this machine, and the agency is told."),
        template="qc/setting.html",
        names=machine.settings.order_by("name").values_list("name", flat=True).distinct(),
    )


def calibrate(request: PageRequest, pk: int) -> HttpResponse:
    form, title = CalibrationForm(posted(request)), _("record a calibration")
    return _record(request, _visible(request, pk), form, machines.record_calibration, title)


def void_calibration(request: PageRequest, pk: int) -> HttpResponse:
    calibration = get_object_or_404(Calibration.objects.visible_to(request.user), pk=pk)
    return _record(
        request,
        calibration.machine,
        ReasonForm(posted(request)),
        machines.void_calibration,
        _("void a calibration"),
        subject=calibration,
        intro=_("%s. It stays on record, and so does a hold that it caused.") % calibration,
    )


def set_up(request: PageRequest, pk: int | None = None) -> HttpResponse:
    if not request.user.has_role(*SET_UP_LINE.roles):
        raise PermissionDenied(_("Only an administrator or a plant QC manager may do this."))
    plants = SET_UP_LINE.plants(request.user)
    machine = None if pk is None else get_object_or_404(Machine, pk=pk, plant__in=plants)
    title, back = (
        machine.name if machine else _("New grading machine"),
        set_up_home(request, "qc:machines"),
    )
    form = MachineForm(posted(request), request.user, machine)
    if form.is_valid():
        with errors_on(form):
            machines.save_machine(request.actor, form.instance, seen=form.cleaned_data["seen"])
            return redirect(back)
    return form_page(request, form, title, back=back)
