"""What a running machine owes: its lines' samples, and its calibrations."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby

from django.utils import timezone

from ingrade.alerts.findings import Finding, report
from ingrade.alerts.models import Alert
from ingrade.standards import msr
from qc import notices
from qc.checks.history import Plans
from qc.coverage import Sampled
from qc.entries import EARLIEST
from qc.models import Calibration, Check, Line, Machine, Run
from qc.sampling import Period, periods, periods_at

# Time to type up a sample that was tested at the end of its shift.
GRACE = timedelta(minutes=30)
# A run that has ended is still watched this long, for late entries and voids.
_AFTERWARDS = timedelta(days=30)


@dataclass(frozen=True)
class CalibrationDue:
    check: Check
    last: Calibration | None
    at: datetime | None  # None: there is no schedule

    @property
    def is_overdue(self) -> bool:
        return self.at is not None and self.at < timezone.now()

    @property
    def has_failed(self) -> bool:
        return self.last is not None and not self.last.passed


def calibrations_due(machine: Machine) -> list[CalibrationDue]:
    """Only a calibration that passed meets the schedule."""
    dues = []
    for check in Check:
        done = machine.calibrations.filter(kind=check, void=None)
        last = done.last()
        passed = last if last is None or last.passed else done.filter(passed=True).last()
        since, interval = passed.at if passed else machine.created_at, machine.interval(check)
        dues.append(CalibrationDue(check, last, since + interval if interval else None))
    return dues


def samples_due(line: Line) -> list[Period]:
    """What a line that is running has still to test, in the present shift or day."""
    plans = Plans(line)
    owed = periods_at(line, plans, timezone.now())
    sampled = Sampled(line, plans, owed, EARLIEST)
    return [period for period in owed if period not in sampled]


def watch(machine: Machine) -> None:
    """Raise an alert for each unbroken series of missed samples, and each overdue calibration."""
    now = timezone.now()
    runs = machine.runs.exclude(end__recorded_at__lt=machine.watched_at - _AFTERWARDS)
    findings: list[Finding] = []
    for run in runs.select_related("end").prefetch_related("lines"):
        for line in run.lines.all():
            line.plant = machine.plant
            if not line.pending:  # else its samples may be stored and not yet counted
                findings += _missed(run, line, now)
        if run.ended_at is None:
            findings += [
                notices.calibration_overdue(machine, due.check, due.at)
                for due in calibrations_due(machine)
                if due.at and max(due.at, run.started_at) + GRACE < now
            ]
    report(findings)
    Machine.objects.filter(pk=machine.pk).update(watched_at=now)


def _missed(run: Run, line: Line, now: datetime) -> Iterator[Finding]:
    plans, ends = Plans(line), run.ended_at or now
    ran = periods(line, plans, run.started_at, ends) if run.started_at < ends else ()
    owed = [period for period in ran if period.ends + GRACE <= now]
    sampled = Sampled(line, plans, owed, EARLIEST)
    prefix = f"missed:{run.pk}:{line.pk}:"
    earlier = set(
        Alert.objects.filter(topic=line.topic, key__startswith=prefix).values_list("key", flat=True)
    )
    for mode in msr.Mode:
        for is_sampled, group in groupby((p for p in owed if p.mode == mode), sampled.__contains__):
            if not is_sampled:
                missed = list(group)
                key = f"{prefix}{mode}:{missed[0].starts.timestamp():.0f}"
                earlier.discard(key)
                yield notices.samples_missed(key, line, missed)
    yield from (notices.missed_no_more(key, line) for key in sorted(earlier))
