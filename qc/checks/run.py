"""Bringing a line's results up to date: compute outside the lock, and store under it."""

import logging
from datetime import datetime, timedelta
from typing import Any

from django.db.models import Q

from ingrade.facts.bulk import insert_rows
from qc.actions.revisions import locked
from qc.checks.history import Plans
from qc.entries import EARLIEST
from qc.kinds import Computed, Replay
from qc.models import Line, Sample

logger = logging.getLogger(__name__)

# Samples between checkpoints in a long replay, and in one write transaction.
STRETCH = 2000
BEFORE_ALL = EARLIEST - timedelta(days=1)


def check_line(pk: int) -> None:
    """Replay from the last checkpoint before the earliest time touched.

    If the facts change meanwhile this stops, and the job of that change does the work.
    """
    line = Line.objects.select_related("plant", "grade").get(pk=pk)
    if not line.pending:
        return
    replay, after = resume(line, line.touched_from or EARLIEST)
    while True:
        computed, is_last = next_stretch(line, replay, after)
        with locked(line) as fresh:
            if fresh.revision != line.revision or not fresh.pending:
                return
            _store(fresh, after, computed, is_last=is_last)
            if is_last:
                fresh.checked_revision, fresh.touched_from = fresh.revision, None
                fresh.checked_state = computed.state
                fresh.save()
                replay.conclude(fresh)
                return
        after = computed.through


def catch_up(line: Line) -> None:
    """Judge a record before it is withdrawn, or a stopped worker would let a hold be dodged."""
    try:
        check_line(line.pk)
    except Exception:
        # A sample that breaks the checks must still be removable.
        logger.exception("The checks of line %s failed before a correction", line.code)


def result_with(line: Line, sample: Sample) -> dict[str, Any]:
    """The result that this version of a sample would have, were it the current one."""
    replay, after = resume(line, sample.tested_at)
    others = line.samples.current().filter(tested_at__gt=after, tested_at__lte=sample.tested_at)
    others = others.exclude(pk__in=sample.versions().values("pk"))
    samples = Sample.objects.filter(Q(pk__in=others.values("pk")) | Q(pk=sample.pk))
    computed = replay.advance(samples.in_order(), after, sample.tested_at)
    results = (dict(zip(computed.fields, row, strict=True)) for row in reversed(computed.rows))
    return next(result for result in results if result["sample"] == sample.pk)


def resume(line: Line, before: datetime) -> tuple[Replay, datetime]:
    usable = line.checkpoints.filter(through__lt=before, method_version=line.kind.method_version)
    checkpoint = usable.order_by("through").last()
    after = checkpoint.through if checkpoint else BEFORE_ALL
    state = checkpoint.state if checkpoint else None
    return line.kind.replay(line, Plans(line), after, state), after


def next_stretch(line: Line, replay: Replay, after: datetime) -> tuple[Computed, bool]:
    samples = line.samples.current().filter(tested_at__gt=after)
    ahead = samples.order_by("tested_at").values_list("tested_at", flat=True)
    # A stretch ends between two times, never among samples that share one.
    end = next(iter(ahead[STRETCH : STRETCH + 1]), None)
    stretch = (samples.filter(tested_at__lte=end) if end else samples).in_order()
    return replay.advance(stretch, after, end), end is None


def _store(line: Line, after: datetime, computed: Computed, *, is_last: bool) -> None:
    results = line.kind.results(line).filter(tested_at__gt=after)
    checkpoints = line.checkpoints.filter(through__gt=after)
    if not is_last:
        results = results.filter(tested_at__lte=computed.through)
        checkpoints = checkpoints.filter(through__lte=computed.through)
    results.delete()
    checkpoints.delete()
    version = line.kind.method_version
    rows = [(line.pk, version, *row) for row in computed.rows]
    insert_rows(results.model, ["line", "method_version", *computed.fields], rows)
    if computed.through > after:
        line.checkpoints.create(
            through=computed.through, state=computed.state, method_version=version
        )
