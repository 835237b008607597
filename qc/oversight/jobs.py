from datetime import timedelta

from ingrade.jobs.enqueue import enqueue
from ingrade.jobs.models import Job
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler
from qc.models import Line
from qc.oversight.aids.keeping import behind, look_through

_LOOK = "oversight.look_through"


@handler("oversight.find_changed_lines", Queue.SLOW, every=timedelta(minutes=1))
def find_changed_lines() -> None:
    """The jobs aren't about their lines, or a slow queue would make the checks look late."""
    waiting = Job.objects.waiting().filter(kind=_LOOK).values_list("arguments", flat=True)
    queued = {arguments["line"] for arguments in waiting}
    for pk in set(behind(Line.objects.all()).values_list("pk", flat=True)) - queued:
        enqueue(_LOOK, line=pk)


@handler(_LOOK, Queue.SLOW)
def look(line: int) -> None:
    look_through(line)
