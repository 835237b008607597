"""Writing to a program's record. Every action ends here."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from derivation.actions.locks import lock
from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.jobs.enqueue import enqueue, subject_of
from ingrade.jobs.models import Job
from ingrade.jobs.queues import Queue
from ingrade.standards import InputError
from ingrade.standards.d1990.deadlines import add_months
from ingrade.standards.d1990.lifecycle import RULES, Move, Rule, State
from ingrade.text import clean_text
from monitoring.history import History, today, work_of
from monitoring.models import Entry, Event, Program, Result, Round
from monitoring.permissions import DECIDE
from monitoring.wording import MOVES, STATES

CHECK_PROGRAM = "monitoring.check_program"


@contextmanager
def locked(program: Program) -> Iterator[History]:
    """The lock is the agency's, which corrections to its data sets take too."""
    with transaction.atomic():
        lock(program.organisation)
        yield History(Program.objects.select_related("organisation").get(pk=program.pk))


@contextmanager
def deciding(actor: Actor, program: Program, move: Move) -> Iterator[History]:
    actor.require(DECIDE, program)
    actor.person()
    with locked(program) as history:
        rule_for(history.program, move)
        yield history


def rule_for(program: Program, move: Move) -> Rule:
    if rule := RULES[State(program.state)].get(move):
        return rule
    words = {"move": MOVES[move].do, "state": STATES[State(program.state)].label}
    raise Refused(_("“%(move)s” isn't allowed while the program is at “%(state)s”.") % words)


def text(given: str, field: str, *, required: bool = True) -> str:
    return clean_text(given, field, 4000, required=required)


def checked_day(on: date | None, after: date | None = None, field: str = "on") -> date:
    """Today by default. Earlier days let an agency enter its history, in order."""
    if on is None:
        return max(today(), after or date.min)
    if on > today() + timedelta(days=1):  # it is tomorrow already, east of Greenwich
        raise InputError(_("This day is still to come."), field=field)
    if on < (first := after or date(1900, 1, 1)):
        message = _("This can't be before %(day)s, the day of what it follows.")
        raise InputError(message % {"day": first}, field=field)
    return on


def make_move(
    actor: Actor,
    program: Program,
    move: Move,
    on: date | None,
    *,
    to: str = "",
    **fields: Any,
) -> Entry:
    rule, on = rule_for(program, move), checked_day(on, program.moved_on)
    after = rule.to or State(to)
    work = work_of(after)
    if work and work != work_of(program.state) and move != Move.CANCEL_ROUND:
        fields.setdefault("due_on", add_months(on, getattr(program, f"{work}_months")))
    program.moved_on = on
    return _append(actor, program, move, after, rule.clause, on, fields)


def note_event(
    actor: Actor, program: Program, event: Event, clause: str, on: date, **fields: Any
) -> Entry:
    return _append(actor, program, event, State(program.state), clause, on, fields)


def _append(
    actor: Actor,
    program: Program,
    kind: Move | Event,
    after: State,
    clause: str,
    on: date,
    fields: dict[str, Any],
) -> Entry:
    program.entry_count += 1
    written: dict[str, Any] = {"number": program.entry_count, "by": actor.user, "on": on}
    written |= {"before": program.state, "after": after.value, "clause": f"D1990 {clause}"} | fields
    entry = Entry.objects.create(program=program, kind=kind.value, **written)
    program.state = after.value
    program.save(update_fields=["state", "moved_on", "entry_count"])
    # A job that hasn't started will do: it ends under this lock, so it must see this entry.
    if not Job.objects.waiting().filter(subject=subject_of(program), attempts=0).exists():
        enqueue(CHECK_PROGRAM, program, queue=Queue.SLOW, program=program.pk)
    chain.record(actor, f"program.{kind.value}", program, program, **written)
    return entry


def touch(rounds: Iterable[Round]) -> None:
    """Their results are out of date from here on. The entry that follows queues the job."""
    Result.objects.filter(round__in=list(rounds)).update(revision=F("revision") + 1)


def require_checked(history: History) -> None:
    if history.is_pending:
        raise Refused(_("A round is still being checked. Try again when its result is shown."))
