"""What goes to the national lumber authority, and its answers (D1990 Note 20)."""

from datetime import date
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from derivation.actions.approval import publish
from derivation.models import Derivation
from ingrade.accounts.actors import Actor
from ingrade.errors import Refused
from ingrade.facts import files
from ingrade.standards import InputError
from ingrade.standards.d1990 import Target
from ingrade.standards.d1990._findings import listed
from ingrade.standards.d1990.deadlines import add_months, needs_destructive_tests
from ingrade.standards.d1990.lifecycle import Move
from ingrade.text import clean_text
from monitoring.actions import record
from monitoring.actions.baselines import add_baseline
from monitoring.actions.reassessment import computed_draft
from monitoring.actions.record import checked_day, deciding, locked, make_move, note_event, text
from monitoring.actions.rounds import require_unchanged
from monitoring.history import History
from monitoring.models import Entry, Event, Program, Purpose, Round
from monitoring.permissions import DECIDE
from monitoring.reports.corroboration import corroboration_pdf

_MONTHS_TO_ANSWER = 3
_MOST_YEARS_AHEAD = 5


class Letter(NamedTuple):
    name: str
    content: bytes


def submit_results(
    actor: Actor, program: Program, *, note: str = "", on: date | None = None
) -> Entry:
    """Submits every decided round that the authority has yet to approve, and keeps the report."""
    before = _ready(actor, program)
    if before.awaiting_results:
        raise Refused(_("The last submission still awaits the authority's answer."))
    follows_up = before.owes_answer or any(r.purpose != Purpose.STEP_1 for r in _intact(before))
    if not follows_up and not _meets_review(before):
        if not _of_this_cycle(before):
            raise Refused(_("No round has been tested and closed since the last approval."))
        raise Refused(_("Above 1,000 MMbf a year, the review needs a closed destructive round."))
    destructive = any(r.tests_strength for r in _intact(before))
    answered = before.last(Event.RETURN_RESULTS, Event.APPROVE_RESULTS)
    on = checked_day(on, max(e.on for e in (*before.verdicts.values(), answered) if e))
    fields = _submitted(actor, before, on, note, destructive)
    with locked(program) as history:
        require_unchanged(history, before)
        return note_event(actor, history.program, Event.SUBMIT_RESULTS, "Note 20", on, **fields)


def submit_values(
    actor: Actor, program: Program, *, note: str = "", on: date | None = None
) -> Entry:
    before = _ready(actor, program, Move.SUBMIT_VALUES)
    derivation = computed_draft(before)
    if derivation.state != Derivation.State.APPROVED:
        raise Refused(_("A second engineer must approve the derivation before it is submitted."))
    on = checked_day(on, before.program.moved_on)
    fields = _submitted(actor, before, on, note, True)
    with deciding(actor, program, Move.SUBMIT_VALUES) as history:
        require_unchanged(history, before)
        return make_move(
            actor, history.program, Move.SUBMIT_VALUES, on, derivation=derivation, **fields
        )


def _ready(actor: Actor, program: Program, move: Move | None = None) -> History:
    actor.require(DECIDE, program)
    history = History(Program.objects.get(pk=program.pk))
    if move:
        record.rule_for(history.program, move)
    if missing := history.program.missing:
        raise Refused(_("A submission needs the program's %s (D1990 14.2).") % listed(missing))
    record.require_checked(history)
    return history


def _intact(history: History) -> list[Round]:
    return [found for found in history.unapproved if not history.lost_cells(found)]


def _of_this_cycle(history: History) -> list[Round]:
    starts = history.review.starts if history.review else date.min
    return [found for found in _intact(history) if found.result.day >= starts]


def _meets_review(history: History) -> bool:
    is_strict = needs_destructive_tests(history.program.production)
    return any(found.tests_strength or not is_strict for found in _of_this_cycle(history))


def _submitted(
    actor: Actor, history: History, on: date, note: str, destructive: bool
) -> dict[str, Any]:
    note, due = text(note, "note", required=False), history.review and history.review.due
    numbers = [found.number for found in history.unapproved]
    review = {"due": due and str(due)} if _meets_review(history) else {"follow_up": True}
    return {
        "note": note,
        "details": {"rounds": numbers, "destructive": destructive, **review},
        "file_name": f"corroboration-{on}.pdf",
        "file_digest": files.keep(corroboration_pdf(history, submitted=(actor.person(), on))),
    }


def _answer(sent: Entry | None, note: str, letter: Letter | None) -> dict[str, Any]:
    if sent is None:
        raise Refused(_("No submission awaits the authority's answer."))
    fields = {"answers": sent, "note": note}
    if letter:
        name = clean_text(letter.name[-200:], "letter", 200, required=True)
        return fields | {"file_name": name, "file_digest": files.keep(letter.content)}
    return fields


def _ahead(day: date | None, on: date, field: str) -> date | None:
    if day and not on <= day <= add_months(on, 12 * _MOST_YEARS_AHEAD):
        raise InputError(_("This must lie in the five years from %s.") % on, field=field)
    return day


def _returned(sent: Entry | None, on: date | None, due_on: date | None) -> tuple[date, date]:
    on = checked_day(on, sent.on if sent else None)
    return on, _ahead(due_on, on, "due_on") or add_months(on, _MONTHS_TO_ANSWER)


def return_results(
    actor: Actor,
    program: Program,
    *,
    reason: str,
    due_on: date | None = None,
    on: date | None = None,
    letter: Letter | None = None,
) -> Entry:
    actor.require(DECIDE, program)
    with locked(program) as history:
        fields = _answer(history.awaiting_results, text(reason, "reason"), letter)
        on, fields["due_on"] = _returned(history.awaiting_results, on, due_on)
        return note_event(actor, history.program, Event.RETURN_RESULTS, "Note 20", on, **fields)


def approve_results(
    actor: Actor,
    program: Program,
    *,
    authority: str,
    on: date | None = None,
    letter: Letter | None = None,
) -> Entry:
    """`on` is the day of the authority's approval, which starts the next cycle."""
    actor.require(DECIDE, program)
    authority = clean_text(authority, "authority", 200, required=True)
    with locked(program) as history:
        fields = _answer(history.awaiting_results, authority, letter)
        on = checked_day(on, fields["answers"].on)
        return note_event(actor, history.program, Event.APPROVE_RESULTS, "Note 20", on, **fields)


def return_values(
    actor: Actor,
    program: Program,
    *,
    reason: str,
    due_on: date | None = None,
    on: date | None = None,
    letter: Letter | None = None,
) -> Entry:
    with deciding(actor, program, Move.RETURN_VALUES) as history:
        fields = _answer(history.last(Move.SUBMIT_VALUES), text(reason, "reason"), letter)
        on, fields["due_on"] = _returned(fields["answers"], on, due_on)
        return make_move(actor, history.program, Move.RETURN_VALUES, on, **fields)


def approve_values(
    actor: Actor,
    program: Program,
    *,
    authority: str,
    effective_on: date,
    on: date | None = None,
    letter: Letter | None = None,
) -> Entry:
    """From `effective_on` the new values are the published ones, and their tests the baseline."""
    with deciding(actor, program, Move.APPROVE_VALUES) as history:
        authority = clean_text(authority, "authority", 200, required=True)
        program, derivation = history.program, computed_draft(history)
        on = checked_day(on, program.moved_on)
        _ahead(effective_on, on, "effective_on")
        fields = _answer(history.last(Move.SUBMIT_VALUES), authority, letter)
        matrix: dict[Target, set[str]] = {}
        for cell in derivation.result.found.cells:
            matrix.setdefault(Target(cell.grade, cell.size, cell.property), set()).add(cell.species)
        add_baseline(program, derivation, matrix, {}, effective_on)
        publish(actor, derivation, effective_on, authority)
        fields |= {"round": history.last_round, "derivation": derivation}
        fields["details"] = {"effective_on": str(effective_on)}
        return make_move(actor, program, Move.APPROVE_VALUES, on, **fields)
