"""A line's stored samples, as the early warning and the strength estimate need them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby, pairwise

import numpy as np
from django.db.models import QuerySet

from ingrade.standards import msr
from qc.checks.history import Plans, Stretch, read_stretch
from qc.models import Line, Sample
from qc.standing import unsettled_of

# Samples that the averages need before a point, to be as they would from the line's start.
LEAD_IN = 60


@dataclass(frozen=True)
class Point:
    """One full routine sample, and how things looked after it."""

    sample: int
    at: datetime
    plan: msr.Plan
    mean: float
    error: float
    ewma: float
    cov: float | None
    warnings: tuple[msr.EarlyWarning, ...]


def latest(samples: QuerySet[Sample], count: int) -> list[int]:
    return list(samples.order_by("-tested_at", "-pk").values_list("pk", flat=True)[:count])


def read(line: Line, plans: Plans, keys: Sequence[int]) -> Stretch:
    return read_stretch(line, plans, Sample.objects.filter(pk__in=keys).in_order())


def in_bending(line: Line) -> QuerySet[Sample]:
    return line.samples.current().filter(mode=msr.Mode.BENDING)


def may_warn(line: Line) -> bool:
    """Otherwise the verdict has more to say than a warning could."""
    return not line.pending and line.status == msr.Status.IN_CONTROL and not unsettled_of(line)


def current_warnings(line: Line) -> tuple[msr.EarlyWarning, ...]:
    """From the latest samples only, so that it costs the same for any history."""
    plans = Plans(line)
    stretch = read(line, plans, latest(in_bending(line), LEAD_IN))
    start = _restarts(line, stretch)[-1]
    if start == len(stretch.times):
        return ()
    return msr.outlook(stretch.samples[start:], plans.at(stretch.times[-1]).plan).warnings


def points_of(line: Line, plans: Plans, stretch: Stretch) -> Iterator[Point]:
    """Each point is measured against the plan that judged its sample."""
    for start, end in pairwise([*_restarts(line, stretch), len(stretch.times)]):
        for first, last, plan in _by_plan(plans, stretch, start, end):
            lead = max(start, first - LEAD_IN)
            seen = msr.outlook(stretch.samples[lead:last], plan)
            for place in range(first - lead, last - lead):
                if not np.isnan(seen.means[place]):
                    yield Point(
                        sample=int(stretch.samples.key[lead + place]),
                        at=stretch.times[lead + place],
                        plan=plan,
                        mean=float(seen.means[place]),
                        error=float(seen.errors[place]),
                        ewma=float(seen.ewma[place]),
                        cov=None if np.isnan(seen.cov[place]) else float(seen.cov[place]),
                        warnings=seen.history[place],
                    )


def strength_of(plans: Plans, stretch: Stretch, start: int, mode: msr.Mode) -> msr.Strength | None:
    """From the samples at `start` and after. Each piece keeps the proof stress of its own plan."""
    spans = _by_plan(plans, stretch, start, len(stretch.times))
    parts = [(stretch.samples[first:last], plan) for first, last, plan in spans]
    return msr.estimate_strength(*parts[-1], mode, earlier=parts[:-1]) if parts else None


def _by_plan(
    plans: Plans, stretch: Stretch, start: int, end: int
) -> Iterator[tuple[int, int, msr.Plan]]:
    for version, group in groupby(range(start, end), lambda place: plans.at(stretch.times[place])):
        places = list(group)
        yield places[0], places[-1] + 1, version.plan


def _restarts(line: Line, stretch: Stretch) -> list[int]:
    """Places where the averages begin afresh: a passed qualification ends the drift before it."""
    if not stretch.times:
        return [0]
    passed = line.results.filter(
        tested_at__range=(stretch.times[0], stretch.times[-1]),
        result=msr.Result.PASSED,
        sample__purpose=msr.Purpose.QUALIFICATION,
    )
    found = np.isin(stretch.samples.key, list(passed.values_list("pk", flat=True)))
    return [0, *(np.flatnonzero(found) + 1).tolist()]
