"""A grading machine's set-up, settings and calibrations. Each event reaches all of its lines."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from decimal import Decimal

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.alerts.findings import report
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError, msr
from ingrade.text import clean_text
from qc import notices
from qc.actions.revisions import touch
from qc.checks.run import catch_up
from qc.entries import check_past
from qc.models import Calibration, CalibrationVoid, Check, Episode, Machine, SettingChange
from qc.permissions import ENTER_TESTS, SET_UP_LINE

SCHEDULE = ("name", "bar_tolerance", "bar_hours", "lab_tolerance", "lab_days")


@transaction.atomic
def save_machine(actor: Actor, machine: Machine, *, seen: int = 0) -> Machine:
    actor.require(SET_UP_LINE, machine.plant)
    if machine.pk:
        machine.claim(seen)
    machine.organisation = machine.plant.organisation
    machine.full_clean()
    machine.save()
    values = {name: getattr(machine, name) for name in SCHEDULE}
    chain.record(actor, "machine.saved", machine, machine, **values)
    return machine


@contextmanager
def locked_machine(machine: Machine) -> Iterator[Machine]:
    with transaction.atomic():
        yield Machine.objects.select_for_update(no_key=True).get(pk=machine.pk)


def _touch_lines(machine: Machine, at: datetime) -> None:
    for line in machine.lines.select_for_update(no_key=True).order_by("pk"):
        touch(line, at)


def _when(machine: Machine, at: datetime | None) -> datetime:
    at = at or timezone.now()
    check_past(at, machine.plant, "at")
    return at


def record_setting(
    actor: Actor,
    machine: Machine,
    *,
    name: str,
    after: Decimal,
    reason: str,
    before: Decimal | None = None,
    at: datetime | None = None,
) -> SettingChange:
    """`before` is needed only the first time that a setting is named."""
    actor.require(ENTER_TESTS, machine)
    name = clean_text(name, "name", 80, required=True)
    reason = clean_text(reason, "reason", 4000, required=True)
    for field, value in (("after", after), ("before", before)):
        if value is not None and not (value.is_finite() and 0 < value < 10**9):
            raise InputError(_("A setting must be greater than zero."), field=field)
    with locked_machine(machine) as machine:
        at = _when(machine, at)
        if last := machine.settings.filter(name__iexact=name).last():
            if at < last.at:
                raise InputError(_("A later change of this setting is on record."), field="at")
            if before not in (None, Decimal(last.after)):
                message = _(
                    "The last recorded value is %(value)s. Record the change between first."
                )
                raise InputError(message % {"value": last.after}, field="before")
            name, before = last.name, Decimal(last.after)
            if before == after:
                raise InputError(_("The setting already has this value."), field="after")
        elif before is None and Episode.objects.filter(line__machine=machine).unsettled().exists():
            message = _(
                "This name is new, and lumber is held. Choose a name on record, or give "
                "the value before (the same, if it didn't change)."
            )
            raise InputError(message, field="before")
        before = None if before == after else before
        values = {"name": name, "before": f"{before:f}" if before else "", "after": f"{after:f}"}
        change = machine.settings.create(at=at, reason=reason, by=actor.person(), **values)
        if before:
            _touch_lines(machine, at)
            report([notices.setting_changed(change)])
        chain.record(actor, "setting.recorded", change, machine, at=at, reason=reason, **values)
    return change


def record_calibration(
    actor: Actor,
    machine: Machine,
    *,
    kind: Check,
    reference: Sequence[Decimal],
    readings: Sequence[Decimal],
    at: datetime | None = None,
    note: str = "",
) -> Calibration:
    actor.require(ENTER_TESTS, machine)
    note = clean_text(note, "note", 4000)
    error = msr.calibration_error(reference, readings, each=kind == Check.BAR)
    if any(not a / 3 < b < a * 3 for a, b in zip(reference, readings, strict=True)):
        message = _("A reading is too far from its reference to be in the same unit.")
        raise InputError(message, field="readings")
    with locked_machine(machine) as machine:
        values = {
            "kind": kind,
            "at": _when(machine, at),
            "reference": [f"{value:f}" for value in reference],
            "readings": [f"{value:f}" for value in readings],
            "tolerance": f"{machine.tolerance(kind):f}",
            "passed": msr.calibration_passes(error, machine.tolerance(kind)),
        }
        calibration = machine.calibrations.create(note=note, by=actor.person(), **values)
        if not calibration.passed:
            _touch_lines(machine, calibration.at)
            report([notices.calibration_failed(calibration)])
        elif machine.calibrations.filter(passed=False, at__gt=calibration.at).exists():
            _touch_lines(machine, calibration.at)  # a failure's hold goes back to the last pass
        chain.record(actor, "calibration.recorded", calibration, machine, note=note, **values)
    return calibration


def void_calibration(actor: Actor, calibration: Calibration, reason: str) -> None:
    actor.require(ENTER_TESTS, calibration.machine)
    reason = clean_text(reason, "reason", 4000, required=True)
    for line in calibration.machine.lines.all():
        catch_up(line)
    with locked_machine(calibration.machine) as machine:
        if CalibrationVoid.objects.filter(calibration=calibration).exists():
            raise Refused(_("This calibration is already void."))
        CalibrationVoid.objects.create(calibration=calibration, by=actor.person(), reason=reason)
        _touch_lines(machine, calibration.at)
        if not calibration.passed:
            report([notices.calibration_failed(calibration)])
        chain.record(actor, "calibration.voided", calibration, machine, reason=reason)
