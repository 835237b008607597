from datetime import timedelta

from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler
from ingrade.standards import msr
from qc.actions.revisions import CHECK_LINE, locked, touch
from qc.checks.run import check_line
from qc.entries import EARLIEST
from qc.models import Checkpoint, Line


@handler(CHECK_LINE, Queue.VERDICTS)
def check(line: int) -> None:
    check_line(line)


@handler("qc.recheck_old_methods", Queue.SLOW, every=timedelta(hours=1))
def recheck_old_methods() -> None:
    """After an upgrade that corrects a calculation, replay the lines that the old one judged."""
    old = Checkpoint.objects.exclude(method_version=msr.METHOD_VERSION)
    for line in Line.objects.filter(pk__in=old.values("line")):
        with locked(line) as fresh:
            touch(fresh, EARLIEST, queue=Queue.SLOW)
