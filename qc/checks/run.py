"""Bringing a line's results up to date: compute outside the lock, and store under it."""

import logging
from dataclasses import dataclass, fields
from datetime import datetime, timedelta

from ingrade.facts.bulk import insert_rows
from ingrade.standards import msr
from ingrade.standards.msr.events import Event
from qc.actions.revisions import locked
from qc.checks.clock import moment, ticks
from qc.checks.episodes import reconcile
from qc.checks.history import Plans, events_after, read_stretch
from qc.entries import EARLIEST
from qc.models import Line, Result

logger = logging.getLogger(__name__)

# Samples between checkpoints in a long replay, and in one write transaction.
STRETCH = 2000
_BEFORE_ALL = EARLIEST - timedelta(days=1)
_POINT_FIELDS = [field.name for field in fields(msr.Points)]
_RESULT_FIELDS = ["sample", "tested_at", "place", "version", *_POINT_FIELDS]


@dataclass(frozen=True)
class _Computed:
    after: datetime
    through: datetime
    is_last: bool
    rows: list[tuple[object, ...]]
    replay: msr.Replay


def check_line(pk: int) -> None:
    """Replay from the last checkpoint before the earliest time touched.

    If the facts change meanwhile this stops, and the job of that change does the work.
    """
    line = Line.objects.select_related("plant", "grade").get(pk=pk)
    if not line.pending:
        return
    usable = line.checkpoints.filter(
        through__lt=line.touched_from or EARLIEST, method_version=msr.METHOD_VERSION
    )
    checkpoint = usable.order_by("through").last()
    start = after = checkpoint.through if checkpoint else _BEFORE_ALL
    state = msr.State.from_json(checkpoint.state) if checkpoint else msr.State()
    plans = Plans(line)
    events = events_after(line, plans, start)
    ended: list[msr.Episode] = []
    while True:
        computed = _compute(line, plans, events, state, after)
        after, state = computed.through, computed.replay.state
        ended += [episode for episode in computed.replay.episodes if episode.ended_at is not None]
        with locked(line) as fresh:
            if fresh.revision != line.revision or not fresh.pending:
                return
            _store(fresh, computed)
            if computed.is_last:
                fresh.checked_revision, fresh.touched_from = fresh.revision, None
                fresh.status, fresh.checked_state = state.status, state.as_json()
                fresh.save()
                reconcile(fresh, plans, [*ended, *filter(None, [state.episode])], start)
                return


def catch_up(line: Line) -> None:
    """Judge a record before it is withdrawn, or a stopped worker would let a hold be dodged."""
    try:
        check_line(line.pk)
    except Exception:
        # A sample that breaks the checks must still be removable.
        logger.exception("The checks of line %s failed before a correction", line.code)


def _compute(
    line: Line, plans: Plans, events: list[Event], state: msr.State, after: datetime
) -> _Computed:
    samples = line.samples.current().filter(tested_at__gt=after)
    ahead = samples.order_by("tested_at").values_list("tested_at", flat=True)
    # A stretch ends between two times, never among samples that share one.
    end = next(iter(ahead[STRETCH : STRETCH + 1]), None)
    stretch = read_stretch(
        line, plans, (samples.filter(tested_at__lte=end) if end else samples).in_order()
    )
    due = [e for e in events if ticks(after) < e.at and (end is None or e.at <= ticks(end))]
    replay = msr.replay(stretch.samples, plans.at(after).plan, due, state)
    columns = [
        stretch.samples.key.tolist(),
        stretch.times,
        stretch.places,
        [plans.at(at).pk for at in stretch.times],
        *(getattr(replay.points, name).tolist() for name in _POINT_FIELDS),
    ]
    through = end or max([after, *stretch.times[-1:], *(moment(event.at) for event in due)])
    return _Computed(after, through, end is None, list(zip(*columns, strict=True)), replay)


def _store(line: Line, computed: _Computed) -> None:
    results = line.results.filter(tested_at__gt=computed.after)
    checkpoints = line.checkpoints.filter(through__gt=computed.after)
    if not computed.is_last:
        results = results.filter(tested_at__lte=computed.through)
        checkpoints = checkpoints.filter(through__lte=computed.through)
    results.delete()
    checkpoints.delete()
    rows = [(line.pk, msr.METHOD_VERSION, *row) for row in computed.rows]
    insert_rows(Result, ["line", "method_version", *_RESULT_FIELDS], rows)
    if computed.through > computed.after:
        line.checkpoints.create(
            through=computed.through,
            state=computed.replay.state.as_json(),
            method_version=msr.METHOD_VERSION,
        )
