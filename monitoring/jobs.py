from datetime import timedelta

from derivation.changes import on_change
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler
from monitoring.actions.corrections import data_changed
from monitoring.actions.record import CHECK_PROGRAM
from monitoring.checks import check_program
from monitoring.models import Program

on_change(data_changed)


@handler(CHECK_PROGRAM, Queue.SLOW)
def check(program: int) -> None:
    check_program(Program.objects.get(pk=program))


@handler("monitoring.watch_deadlines", Queue.SLOW, every=timedelta(hours=1))
def watch_deadlines() -> None:
    """After an upgrade, this also recomputes the rounds that an older method checked."""
    failures = []
    for program in Program.objects.all():
        try:
            check_program(program)
        except Exception as error:  # one program's fault must not silence the others' deadlines
            failures.append(error)
    if failures:
        raise failures[0]
