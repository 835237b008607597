"""When a line owes a sample: each shift, or each interval of its plan; in tension, each day."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise

from django.db.models import QuerySet

from ingrade.accounts.models import Plant
from ingrade.standards import msr
from qc.checks.history import Plans
from qc.models import Line, Result

_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Period:
    """From `starts`, up to but not including `ends`."""

    mode: msr.Mode
    starts: datetime
    ends: datetime


def _cuts(plant: Plant, day: date, hours: int | None) -> list[datetime]:
    """The edges of one production day's periods. The day begins with its first shift."""
    shifts = list(plant.shifts.all())
    first = datetime.combine(day, shifts[0].starts if shifts else time(), plant.zone)
    if hours:
        # Added on the plant's clock, so that a change of clocks doesn't move later periods.
        inner = [first + timedelta(hours=n) for n in range(0, 24, hours)]
    else:
        inner = [edge for span in plant.shifts_on(day) for edge in (span.starts, span.ends)]
    return sorted({cut.astimezone(UTC) for cut in (first, *inner, first + _DAY)})


def periods(line: Line, plans: Plans, starts: datetime, ends: datetime) -> Iterator[Period]:
    """The periods in which production from `starts` to `ends` falls."""
    plant = line.plant
    day, last = plant.day_of(starts) - _DAY, plant.day_of(ends)
    while day <= last:
        day_starts, day_ends = _cuts(plant, day, 24)
        plan = plans.at(max(day_starts, starts)).plan
        cuts = _cuts(plant, day, plan.sampling_hours)
        owed = [Period(msr.Mode.BENDING, *edges) for edges in pairwise(cuts)]
        if plan.tension_daily:
            owed.append(Period(msr.Mode.TENSION, day_starts, day_ends))
        yield from (period for period in owed if period.starts < ends and starts < period.ends)
        day += _DAY


def full_samples(results: QuerySet[Result], plans: Plans) -> list[tuple[datetime, str, int]]:
    """Time, mode and id of the samples that can stand for production, in time order."""
    sizes = {version.pk: version.plan.sample_size for version in plans.versions}
    rows = results.filter(result__in=(msr.Result.NONE, msr.Result.PASSED)).values_list(
        "tested_at", "sample__mode", "pk", "tested", "version"
    )
    return [row[:3] for row in rows if row[3] >= sizes.get(row[4], row[3] + 1)]


class Sampled:
    """Which of some periods have a full sample."""

    def __init__(self, line: Line, plans: Plans, owed: list[Period], since: datetime) -> None:
        self._times: dict[str, list[datetime]] = {mode: [] for mode in msr.Mode}
        if owed:
            first, last = min(p.starts for p in owed), max(p.ends for p in owed)
            results = line.results.filter(tested_at__range=(max(first, since), last))
            for at, mode, _ in full_samples(results, plans):
                self._times[mode].append(at)

    def __contains__(self, period: Period) -> bool:
        times = self._times[period.mode]
        place = bisect_left(times, period.starts)
        return place < len(times) and times[place] < period.ends
