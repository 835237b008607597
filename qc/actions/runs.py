"""Starting and ending a machine's runs."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError
from qc.actions.machines import locked_machine
from qc.entries import check_past
from qc.models import Episode, Hold, Line, Machine, Run, RunEnd, RunLine
from qc.permissions import ENTER_TESTS

_FURTHEST_BACK = timedelta(days=400)


def start_run(
    actor: Actor, machine: Machine, lines: Sequence[Line], at: datetime | None = None
) -> Run:
    """It ends the run before it."""
    actor.require(ENTER_TESTS, machine)
    at = at or timezone.now()
    check_past(at, machine.plant, "at")
    if at < timezone.now() - _FURTHEST_BACK:
        raise InputError(_("This is over 400 days ago."), field="at")
    _check_lines(machine, lines)
    with locked_machine(machine) as machine:
        # By its hold and not its status, which a void could change.
        failed = Episode.objects.filter(line__in=lines, hold=Hold.REGRADE, hold_until=None)
        if stopped := failed.first():
            message = _("%(line)s is out of control, and may not run until it has requalified.")
            if stopped.awaits_review:
                message = _("%(line)s may not run until a second person has reviewed its hold.")
            raise Refused(message % {"line": stopped.line})
        if last := machine.runs.last():
            if at < (last.ended_at or last.started_at):
                raise InputError(_("The machine's last run is later than this."), field="at")
            if last.ended_at is None:
                RunEnd.objects.create(run=last, at=at, by=actor.person())
        run = machine.runs.create(started_at=at, by=actor.person())
        RunLine.objects.bulk_create(RunLine(run=run, line=line) for line in set(lines))
        chain.record(actor, "run.started", run, machine, at=at, lines=[line.code for line in lines])
    return run


def end_run(actor: Actor, machine: Machine, at: datetime | None = None) -> Run:
    actor.require(ENTER_TESTS, machine)
    with locked_machine(machine) as machine:
        run = machine.runs.filter(end=None).last()
        if run is None:
            raise Refused(_("The machine is not running."))
        at = at or max(timezone.now(), run.started_at)
        check_past(at, machine.plant, "at")
        if at < run.started_at:
            raise InputError(_("This is before the run started."), field="at")
        RunEnd.objects.create(run=run, at=at, by=actor.person())
        chain.record(actor, "run.ended", run, machine, at=at)
    return run


def _check_lines(machine: Machine, lines: Sequence[Line]) -> None:
    if not lines or any(line.machine_id != machine.pk for line in lines):
        raise InputError(_("Choose the grades that this machine is making."), field="lines")
    if len({(line.size, line.species.casefold()) for line in lines}) > 1:
        raise InputError(_("A run is of one size and one species."), field="lines")
