"""The lock and the revision that every write to a line goes through."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from ingrade.errors import Refused
from ingrade.jobs.enqueue import enqueue
from ingrade.jobs.queues import Queue
from qc.models import Line

CHECK_LINE = "qc.check_line"
LONG_REPLAY = 5000  # samples


@contextmanager
def locked(line: Line) -> Iterator[Line]:
    """A transaction that holds the line's row, and the line as it now stands."""
    with transaction.atomic():
        fresh = Line.objects.select_for_update(no_key=True).get(pk=line.pk)
        fresh.plant = line.plant
        yield fresh


def touch(line: Line, at: datetime, *, samples: int = 0, queue: Queue | None = None) -> None:
    """Note, under the lock, that the facts changed from `at` on, and queue the checks."""
    line.revision += 1
    line.touched_from = min(at, line.touched_from or at)
    line.sample_count += samples
    line.save(update_fields=["revision", "touched_from", "sample_count"])
    behind = line.samples.published().filter(tested_at__gte=line.touched_from)
    if behind[LONG_REPLAY : LONG_REPLAY + 1].exists():
        queue = Queue.SLOW  # or one line's history would hold up the others' verdicts
    enqueue(CHECK_LINE, line, queue=queue, line=line.pk)


def require_checked(line: Line) -> None:
    """Under the lock: a decision must rest on results that include every fact."""
    if line.pending:
        raise Refused(_("The line's checks are not up to date. Try again when they are."))
