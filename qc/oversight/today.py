"""A plant's day: its shifts, what is due and what is held."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Any

from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from ingrade.accounts.models import Plant
from ingrade.accounts.models.organisations import ShiftSpan
from qc import to_do
from qc.checks.history import Plans
from qc.coverage import Sampled
from qc.dues import GRACE
from qc.entries import EARLIEST
from qc.models import Line, LotHold, Run
from qc.oversight.sparklines import sparklines_of
from qc.sampling import Period, periods
from qc.scl import to_do as scl_to_do
from qc.standing import Standing, standings_of
from qc.wording import Badge, lots_text

_DAY = timedelta(days=1)


@dataclass(frozen=True)
class LineDay:
    line: Line
    standing: Standing
    shifts: Sequence[Sequence[Badge]]
    held: str
    sparkline: object


def day_of(plant: Plant) -> dict[str, Any]:
    lines, spans = Line.objects.filter(plant=plant), shifts_of(plant, timezone.now())
    held: dict[int, dict[str, None]] = {}
    holds = LotHold.objects.unanswered().filter(episode__line__in=lines)
    for pk, number in holds.values_list("lot__line", "lot__number"):
        held.setdefault(pk, {})[number] = None
    drawn, rows = sparklines_of(lines), []
    for line, standing in sorted(standings_of(lines), key=lambda pair: pair[1].urgency):
        line.plant = plant
        lots = lots_text([*held[line.pk]]) if line.pk in held else ""
        rows.append(LineDay(line, standing, _by_shift(line, spans), lots, drawn.get(line.pk)))
    return {
        "plant": plant,
        "spans": spans,
        "now": plant.shift_at(timezone.now()),
        "rows": rows,
        "tasks": tasks_of(lines),
        "held": [
            to_do.Task("bad", row.line, row.held, reverse("qc:lots", args=[row.line.code]))
            for row in rows
            if row.held
        ],
    }


def tasks_of(lines: QuerySet[Line]) -> list[to_do.Task]:
    tasks = [*to_do.plant_tasks(lines), *scl_to_do.plant_tasks(lines)]
    return sorted(tasks, key=lambda task: ("bad", "warn", "idle").index(task.tone))


def shifts_of(plant: Plant, now: datetime) -> list[ShiftSpan]:
    """Today's, and last night's if it ran past midnight. With no shifts, the day is one."""
    today = plant.day_of(now)
    midnight = datetime.combine(today, time(), plant.zone)
    overnight = [span for span in plant.shifts_on(today - _DAY) if span.ends > midnight]
    whole = ShiftSpan(_("Today"), today, midnight, midnight + _DAY)
    return [*overnight, *plant.shifts_on(today)] or [whole]


def _by_shift(line: Line, spans: Sequence[ShiftSpan]) -> list[list[Badge]]:
    first, last = spans[0].starts, spans[-1].ends
    samples = line.samples.current().filter(tested_at__gte=first, tested_at__lt=last)
    times = dict(samples.values_list("pk", "tested_at"))
    results = line.kind.results(line).filter(tested_at__gte=first, tested_at__lt=last).values()
    failures = {result["sample_id"] for result in results if line.kind.faults(result).has_failed}
    gaps = [] if line.pending else _unsampled(line, first, last)
    cells = []
    for span in spans:
        tested = {pk for pk, at in times.items() if span.starts <= at < span.ends}
        cell = []
        if n := len(tested):
            cell.append(Badge("idle", ngettext("%d sample", "%d samples", n) % n))
        if failed := len(tested & failures):
            cell.append(Badge("bad", _("%d failed") % failed))
        if owed := [gap for gap in gaps if span.starts < min(gap.ends, last) <= span.ends]:
            is_missed = any(gap.ends + GRACE <= timezone.now() for gap in owed)
            cell.append(Badge("bad", _("Missed")) if is_missed else Badge("warn", _("Due")))
        cells.append(cell)
    return cells


def _unsampled(line: Line, first: datetime, last: datetime) -> list[Period]:
    """What the line's runs owe for this time, so far."""
    now = timezone.now()
    runs = Run.objects.filter(Q(end=None) | Q(end__at__gt=first), lines=line).select_related("end")
    ran = [(max(run.started_at, first), min(run.ended_at or now, last)) for run in runs]
    if not ran:
        return []
    plans = Plans(line)
    owed = [p for starts, ends in ran if starts < ends for p in periods(line, plans, starts, ends)]
    sampled = Sampled(line, plans, owed, EARLIEST)
    return [period for period in owed if period not in sampled]
