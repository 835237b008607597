"""A simulated year of MSR and MEL shifts: a resolved drift, an open one, and doubtful entries."""

from datetime import datetime, timedelta
from decimal import Decimal

import numpy as np
from django.core.files.base import ContentFile
from django.utils import timezone

from config.demo.mill import Mill, tested_in, typed
from config.demo.people import Cast
from ingrade.accounts.models import Plant
from ingrade.accounts.models.organisations import ShiftSpan
from ingrade.alerts.actions import answer, close, send_back
from ingrade.alerts.models import Alert
from ingrade.standards import msr
from qc.actions.cycle import record_corrective_action, witness
from qc.actions.holds import lift_hold
from qc.actions.lines import Certificate, create_line, open_line
from qc.actions.machines import record_calibration, record_setting, save_machine
from qc.actions.plans import approve_plan
from qc.actions.runs import start_run
from qc.actions.samples import correct_sample, record_sample
from qc.actions.shipping import dispose, record_shipment
from qc.models import Check, Disposition, Grade, Line, Machine


def create_lines(cast: Cast) -> None:
    admin = cast.actor("admin")
    west, east = _shifts(cast.plant, 365), _shifts(cast.other_plant, 90)
    main = save_machine(
        admin, Machine(plant=cast.plant, name="Grader 1", bar_hours=24, lab_days=30)
    )
    spare = save_machine(admin, Machine(plant=cast.plant, name="Grader 2"))
    other = save_machine(admin, Machine(plant=cast.other_plant, name="Grader 1"))

    _mill(cast, "demo-new", "1650f-1.5E", "2x4", spare)
    caught = _mill(cast, "demo-1650", "1650f-1.5E", "2x4", main)
    _calibrations(caught, west[-60:])
    _caught_drift(cast, caught, west)

    drifting = _mill(cast, "demo-2100", "2100f-1.8E", "2x4", main)
    drifting.steady(west[:-7])
    for lot in drifting.lots(west[-30:-7], 4401)[:-3]:
        record_shipment(
            drifting.actor, lot, f"Simulated load {lot}", lot.ended_at + timedelta(days=1)
        )
    drifting.drift(west[-7:], stop_at_signal=False)
    drifting.lots(west[-7:], 4424)

    _corrected_failure(cast, _mill(cast, "demo-mel", "M-14", "2x6", spare), west[-180:])
    _made_up_values(_mill(cast, "demo-east", "1650f-1.5E", "2x6", other, "outsider"), east)
    start_run(caught.actor, main, [caught.line, drifting.line], west[-20].starts)


def _shifts(plant: Plant, days: int) -> list[ShiftSpan]:
    now = timezone.now()
    dates = (plant.day_of(now) - timedelta(days=back) for back in range(days, -1, -1))
    return [shift for day in dates for shift in plant.shifts_on(day) if shift.ends < now]


def _mill(
    cast: Cast, code: str, grade: str, size: str, machine: Machine, user: str = "operator"
) -> Mill:
    line = Line(
        plant=machine.plant, machine=machine, code=code, size=size, species="Spruce-Pine-Fir"
    )
    line.grade = Grade.objects.get(name=grade)
    create_line(cast.actor("admin"), line)
    since = datetime(2020, 1, 1, tzinfo=line.plant.zone)
    open_line(cast.actor("admin"), line, Certificate(reference="Simulated certificate", at=since))
    approve_plan(cast.actor("inspector"), line.plan_version())
    mill = Mill(line, cast.actor(user), np.random.default_rng(list(code.encode())))
    mill.check()
    return mill


def _caught_drift(cast: Cast, mill: Mill, shifts: list[ShiftSpan]) -> None:
    """A signal, a failed retest, a regrade, a correction and a witnessed requalification."""
    inspector, manager, start = cast.actor("inspector"), cast.actor("manager"), len(shifts) - 45
    mill.steady(shifts[:start])
    resumed = start + mill.drift(shifts[start:], stop_at_signal=True)
    signal, hour = tested_in(shifts[resumed - 1]), timedelta(hours=1)
    mill.test(signal + hour, 0.9, 30, msr.Purpose.RETEST)
    cause = "A worn load roller read high (simulated)."
    record_corrective_action(
        mill.actor, mill.line, cause, "Replaced the roller.", signal + 4 * hour
    )
    mill.check()
    witness(inspector, mill.test(signal + 7 * hour, 1.1, 53, msr.Purpose.QUALIFICATION))
    mill.steady(shifts[resumed:])
    mill.lots(shifts[-60:], 3301)
    held = list(mill.line.lots.filter(holds__isnull=False))
    dispose(manager, mill.line, held, Disposition.Outcome.REGRADED, "To visual No. 2 (simulated).")
    alert = Alert.objects.get(topic=mill.line.topic)
    seen = alert.edition
    answer(mill.actor, alert, cause, "Replaced the roller (simulated).", seen=seen)
    send_back(inspector, alert, "What became of the held lots? (simulated)", seen=seen + 1)
    tally = "Simulated regrade tally\n" + "".join(f"Lot {lot}: visual No. 2\n" for lot in held)
    action = "Replaced the roller, and regraded the held lots (simulated)."
    files = [ContentFile(tally.encode(), "regrade-tally.txt")]
    answer(manager, alert, cause, action, files, seen=seen + 2)
    close(inspector, alert, "Witnessed the requalification (simulated).", seen=seen + 3)


def _corrected_failure(cast: Cast, mill: Mill, shifts: list[ShiftSpan]) -> None:
    """Two low pieces are corrected away. A second person lifts the hold; the alert stays open."""
    mill.steady(shifts[:-1])
    at = tested_in(shifts[-1])
    failed = record_sample(mill.actor, mill.line, typed(at, [1.96, 1.18, 1.72, 1.19, 2.03]))
    meant = typed(at, [1.96, 1.81, 1.72, 1.91, 2.03])
    correct_sample(mill.actor, failed, meant, "Digits swapped in pieces 2 and 4 (simulated).")
    mill.check()
    why = "The tester's print-out has the corrected values (simulated)."
    lift_hold(cast.actor("manager"), mill.line.episodes.get(), why)


def _made_up_values(mill: Mill, shifts: list[ShiftSpan]) -> None:
    """All pass, but one sample is a copy of the one before, and the next hardly varies."""
    mill.steady(shifts[:-3])
    copied = [1.73, 1.48, 1.64, 1.81, 1.59]
    for shift, values in zip(shifts[-3:], (copied, copied, [1.65] * 5), strict=True):
        record_sample(mill.actor, mill.line, typed(tested_in(shift), values))


def _calibrations(mill: Mill, shifts: list[ShiftSpan]) -> None:
    """The bar reads a little higher each day, which is why the open drift came."""
    machine = mill.line.machine
    assert machine
    for place, shift in enumerate(shifts[1::2]):
        reading = 1.8 * (1 + 0.014 * (place / 29) ** 3 + mill.random.uniform(-0.003, 0.003))
        bar = {"reference": [Decimal("1.800")], "readings": [Decimal(f"{reading:.3f}")]}
        record_calibration(mill.actor, machine, kind=Check.BAR, at=shift.ends, note="", **bar)
    lab = [Decimal(value) for value in ("1.62", "1.85", "2.04")]
    graded = [value + Decimal("0.02") for value in lab]
    record_calibration(
        mill.actor, machine, kind=Check.LAB, reference=lab, readings=graded, at=shifts[-20].starts
    )
    for name, value in (("1650f boundary", "1.32"), ("2100f boundary", "1.68")):
        record_setting(
            mill.actor,
            machine,
            name=name,
            after=Decimal(value),
            reason="As certified (simulated)",
            at=shifts[0].starts,
        )
