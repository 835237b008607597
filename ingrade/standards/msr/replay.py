"""A line's results as a function of its samples and events."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from functools import partial

import numpy as np

from ingrade.standards.msr.acceptance import Result, accept, as_retest, requirement
from ingrade.standards.msr.chart import MAX_RUN, chart_routine
from ingrade.standards.msr.cycle import Cycle
from ingrade.standards.msr.events import Event, Opening, PlanChange
from ingrade.standards.msr.plan import Mode, Plan
from ingrade.standards.msr.samples import PURPOSES, Ints, Purpose, Samples, Tally, tally
from ingrade.standards.msr.state import STATUSES, Episode, State

METHOD_VERSION = 1


@dataclass(frozen=True)
class Points(Tally):
    """The result of each sample."""

    cusum: Ints  # in 1/SCALE psi, after the sample
    low_run: Ints
    break_run: Ints
    signals: Ints  # Signal flags
    result: Ints  # a Result
    status: Ints  # a position in STATUSES, after the sample


@dataclass(frozen=True)
class Replay:
    points: Points
    episodes: tuple[Episode, ...]  # those that ended here, then the open one
    state: State
    plan: Plan


def replay(
    samples: Samples, plan: Plan, events: Iterable[Event] = (), state: State | None = None
) -> Replay:
    """Fold samples and events in time order, from `state` or from an unqualified line.

    Going on from an earlier replay's state and plan gives the same as one replay of it all.
    """
    cycle = Cycle(plan, state or State())
    points = Points(*(np.zeros(len(samples), dtype=np.int64) for _ in fields(Points)))
    done = 0
    for event in sorted(events, key=lambda event: (event.at, not _comes_first(event))):
        place = np.searchsorted(samples.at, event.at, "left" if _comes_first(event) else "right")
        _fold(cycle, samples, done, int(place), points)
        done = int(place)
        cycle.apply(event)
    _fold(cycle, samples, done, len(samples), points)
    still_open = [cycle.state.episode] if cycle.state.episode else []
    return Replay(points, (*cycle.ended, *still_open), cycle.state, cycle.plan)


def _comes_first(event: Event) -> bool:
    """A plan or an opening covers the samples of its very instant; the rest answer them."""
    return isinstance(event, PlanChange | Opening)


def _fold(cycle: Cycle, samples: Samples, first: int, last: int, points: Points) -> None:
    tests = first + np.flatnonzero(samples.purpose[first:last] != PURPOSES.index(Purpose.ROUTINE))
    for stop in (*tests.tolist(), last):
        for start in range(first, stop, MAX_RUN):
            _routine(cycle, samples, slice(start, min(start + MAX_RUN, stop)), points)
        if stop < last:
            _test(cycle, samples, stop, points)
        first = stop + 1


def _count(samples: Samples, plan: Plan, part: slice, points: Points) -> Tally:
    counts = tally(samples, plan)
    for field in fields(Tally):
        getattr(points, field.name)[part] = getattr(counts, field.name)
    return counts


def _routine(cycle: Cycle, samples: Samples, part: slice, points: Points) -> None:
    run = samples[part]
    counts = _count(run, cycle.plan, part, points)
    charted = chart_routine(run, counts, cycle.plan, cycle.state.sums)
    for name in ("cusum", "low_run", "break_run", "signals"):
        getattr(points, name)[part] = getattr(charted, name)
    points.status[part] = STATUSES.index(cycle.state.status)
    cycle.state = replace(cycle.state, sums=charted.sums)
    fired = np.flatnonzero(charted.signals)
    if len(fired):
        cycle.signal(
            int(run.at[fired[0]]),
            int(run.at[fired[-1]]),
            int(run.key[fired[0]]),
            int(np.bitwise_or.reduce(charted.signals)),
            len(fired),
            int(charted.hold_from[fired].min()),
        )
        points.status[part][fired[0] :] = STATUSES.index(cycle.state.status)


def _test(cycle: Cycle, samples: Samples, place: int, points: Points) -> None:
    part = slice(place, place + 1)
    counts = _count(samples[part], cycle.plan, part, points)
    purpose = PURPOSES[int(samples.purpose[place])]
    mode = Mode.TENSION if samples.tension[place] else Mode.BENDING
    tested = int(counts.tested[0])
    judged = partial(
        accept,
        tested=tested,
        measured=int(counts.measured[0]),
        moe_sum=int(counts.moe_sum[0]),
        low=int(counts.low[0]),
        broken=int(counts.broken[0]),
    )
    result = judged(requirement(cycle.plan, purpose, mode, tested))
    were_it_retest = judged(as_retest(cycle.plan, mode, tested))
    at, key = int(samples.at[place]), int(samples.key[place])
    if cycle.is_undue(mode) and result != Result.PASSED and were_it_retest == Result.SHORT:
        # Or a sample that signals could be entered under another name, and hold nothing.
        charted = chart_routine(samples[part], counts, cycle.plan, cycle.state.sums)
        if signals := int(charted.signals[0]):
            cycle.signal(at, at, key, signals, 1, int(charted.hold_from[0]))
            points.signals[place] = signals
    elif purpose == Purpose.RETEST:
        cycle.retest(at, key, mode, result)
    elif cycle.may_qualify:
        cycle.qualification(at, key, mode, result)
    elif result != Result.PASSED and were_it_retest == Result.FAILED:
        result = Result.FAILED  # none was due, but these pieces would fail a retest too
        cycle.retest(at, key, mode, result)
    points.result[place] = result
    points.cusum[place] = cycle.state.sums.cusum.value
    points.status[place] = STATUSES.index(cycle.state.status)
