from datetime import timedelta

from ingrade.jobs.enqueue import enqueue
from ingrade.jobs.health import Progress, progress_of
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler
from qc.actions.revisions import CHECK_LINE, locked, touch
from qc.checks.run import check_line
from qc.dues import watch
from qc.entries import EARLIEST
from qc.models import Line, Machine


@handler(CHECK_LINE, Queue.VERDICTS)
def check(line: int) -> None:
    check_line(line)


@handler("qc.recheck_old_methods", Queue.SLOW, every=timedelta(hours=1))
def recheck_old_methods() -> None:
    """After an upgrade that corrects a calculation, replay the lines that the old one judged."""
    for line in Line.objects.all():
        if line.checkpoints.exclude(method_version=line.kind.method_version).exists():
            with locked(line) as fresh:
                touch(fresh, EARLIEST, queue=Queue.SLOW)


@handler("qc.watch_machines", Queue.SLOW, every=timedelta(minutes=10))
def watch_machines() -> None:
    """A job for each, so that one machine's fault doesn't stop the watch on the others."""
    for machine in Machine.objects.filter(runs__isnull=False).distinct():
        if progress_of(machine) == Progress.DONE:
            enqueue("qc.watch_machine", machine, machine=machine.pk)


@handler("qc.watch_machine", Queue.SLOW)
def watch_machine(machine: int) -> None:
    watch(Machine.objects.prefetch_related("plant__shifts").get(pk=machine))
