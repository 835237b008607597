"""Planning, cancelling and closing a round."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.standards.d1990 import Target
from ingrade.standards.d1990._findings import listed
from ingrade.standards.d1990.lifecycle import Move, State
from monitoring.actions.programs import check_count
from monitoring.actions.record import checked_day, deciding, make_move, rule_for, text
from monitoring.cells import Cells, round_cells
from monitoring.history import History
from monitoring.models import Entry, Program, Purpose, Result, Round
from monitoring.permissions import DECIDE

# What a round holds as it closes: its `cells`, and how it is `short` of its plan.
Held = dict[str, list[str]]


def draft_round(history: History, purpose: Purpose, on: date | None, **plan: Any) -> Round:
    """Not yet stored. What the plan leaves out is the program's own."""
    program = history.program
    for name in ("pieces", "mills"):
        check_count(plan.get(name), name)
        plan[name] = plan.get(name) or getattr(program, name)
    baseline = program.baseline_on(checked_day(on, program.moved_on))
    number = len(history.rounds) + 1
    return Round(program=program, number=number, purpose=purpose, baseline=baseline, **plan)


def start_round(
    actor: Actor, found: Round, move: Move, on: date | None, note: str, **details: Any
) -> Entry:
    found.save()
    Result.objects.create(round=found)
    details |= {name: getattr(found, name) for name in ("required", "pieces", "mills")}
    return make_move(actor, found.program, move, on, round=found, note=note, details=details)


def draft_periodic(
    history: History,
    on: date | None,
    *,
    destructive: bool = True,
    e_factor: float = 1,
    **size: int | None,
) -> Round:
    program, is_step_2 = history.program, history.state == State.ACTION_LEVEL
    rule_for(program, Move.PLAN_ROUND)
    cells = required = [t for t in program.targets if destructive or t.property == "moe"]
    if is_step_2:
        if not destructive:
            raise InputError(_("Step 2 is a destructive test (D1990 14.2.3)."), field="destructive")
        reached = [Target.parse(cell) for cell in history.triggers]
        strengths = [t for t in cells if t.property != "moe"]
        beside = [t for t in strengths if t[:2] in {cell[:2] for cell in reached}] or strengths
        required = reached if any(t.property != "moe" for t in reached) else [*beside, *reached]
        cells = list(dict.fromkeys([*cells, *required]))
    if not cells:
        message = _("A nondestructive round measures E. Add MOE to the monitored cells first.")
        raise InputError(message, field="destructive")
    if not 0.5 <= e_factor <= 1.5 or (destructive and e_factor != 1):
        message = _("Only a nondestructive round has a factor, from 0.5 to 1.5.")
        raise InputError(message, field="e_factor")
    return draft_round(
        history,
        Purpose.STEP_2 if is_step_2 else Purpose.STEP_1,
        on,
        cells=[*map(str, cells)],
        required=[*map(str, required)],
        destructive=destructive,
        e_factor=e_factor,
        two_sided=program.two_sided,
        **size,
    )


def plan_round(
    actor: Actor, program: Program, *, note: str = "", on: date | None = None, **plan: Any
) -> Entry:
    """Step 1 from periodic testing, or step 2 from the action level."""
    with deciding(actor, program, Move.PLAN_ROUND) as history:
        found, note = draft_periodic(history, on, **plan), text(note, "note", required=False)
        how = {"destructive": found.destructive, "e_factor": found.e_factor}
        return start_round(actor, found, Move.PLAN_ROUND, on, note, **how)


def cancel_round(actor: Actor, program: Program, *, reason: str, on: date | None = None) -> Entry:
    with deciding(actor, program, Move.CANCEL_ROUND) as history:
        found = history.open_round
        assert found
        if found.data_sets():
            raise Refused(
                _("A round that has data can't be cancelled. Close it, short if need be.")
            )
        planned = next(entry for entry in history.entries if entry.round_id == found.pk)
        fields: dict[str, Any] = {"round": found, "note": text(reason, "reason")}
        return make_move(actor, history.program, Move.CANCEL_ROUND, on, to=planned.before, **fields)


def close_round(
    actor: Actor, program: Program, *, reason: str = "", on: date | None = None
) -> Entry:
    """No more data come. The job then records the verdict, in this person's name."""
    actor.require(DECIDE, program)
    before = History(Program.objects.get(pk=program.pk))
    rule_for(before.program, Move.CLOSE_ROUND)
    found = before.open_round
    assert found
    held = check_complete(found, [round_cells(found, found.data_sets())], reason)
    with deciding(actor, program, Move.CLOSE_ROUND) as history:
        require_unchanged(history, before)
        return record_close(actor, history.program, found, held, reason, on)


def record_close(
    actor: Actor, program: Program, found: Round, held: Held, reason: str, on: date | None
) -> Entry:
    last_test = max(filter(None, (d.tested_to for d in found.data_sets())), default=None)
    on = checked_day(on, max(filter(None, [program.moved_on, last_test])))
    note = text(reason, "reason", required=False)
    return make_move(actor, program, Move.CLOSE_ROUND, on, round=found, note=note, details=held)


def require_unchanged(history: History, before: History) -> None:
    if history.program.entry_count != before.program.entry_count:
        raise Refused(_("The program changed just now. Look at it, then try again."))


def check_complete(found: Round, parts: list[Cells], reason: str) -> Held:
    """Falling short of the plan needs a reason, and a missing cell is refused."""
    held = {str(target) for cells in parts for target in cells}
    needed = found.program.cells if found.purpose == Purpose.REASSESSMENT else found.required
    if absent := [cell for cell in needed if cell not in held]:
        message = _("The round can't close with no results for %(cells)s.")
        raise Refused(message % {"cells": listed(absent, 12)})
    short = list(_shortfalls(found, parts))
    if short and not text(reason, "reason", required=False):
        message = _("The round is short of its plan: %(short)s. Give the reason for closing it.")
        raise InputError(message % {"short": "; ".join(short)}, field="reason")
    return {"cells": sorted(held), "short": short}


def _shortfalls(found: Round, parts: list[Cells]) -> Iterator[str]:
    # A small sample seldom finds a shift, so planning one mustn't be a silent way to clear it.
    plans: list[Round | Program] = [found]
    plans += [found.program] * (found.purpose != Purpose.STEP_1)
    least, least_mills = max(p.pieces for p in plans), max(p.mills or 0 for p in plans)
    for target in map(Target.parse, found.required):
        mills = [mill for cells in parts if target in cells for mill in cells[target].mills]
        named = len(set(mills) - {""})
        words = {"cell": target, "pieces": least, "mills": least_mills}
        if len(mills) < least:
            yield _("%(cell)s has %(n)d of %(pieces)d pieces") % (words | {"n": len(mills)})
        if named < least_mills:
            yield _("%(cell)s names %(n)d of %(mills)d mills") % (words | {"n": named})
