"""Stage 2: the cause of a shift, a response, and tests that confirm it (D1990 section 15)."""

from collections.abc import Sequence
from datetime import date

from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.standards.d1990._findings import listed
from ingrade.standards.d1990.lifecycle import RULES, Move, State
from monitoring.actions.record import deciding, make_move, require_checked, text
from monitoring.actions.rounds import draft_round, start_round
from monitoring.cells import parse_cells
from monitoring.history import History, shifted_cells
from monitoring.models import Entry, Program, Purpose, Round
from monitoring.wording import RESPONSES

_WIDEST_RANGE = 0.25


def act_on_correction(
    actor: Actor, program: Program, *, note: str, on: date | None = None
) -> Entry:
    """A new decision on a round that passed before its data were corrected. The old one stays."""
    with deciding(actor, program, Move.ACT_ON_CORRECTION) as history:
        require_checked(history)
        if not history.overturned:
            raise Refused(_("No corrected round has come to reach the action level."))
        # A corrected step 2 comes first: it confirms the shift, and leaves no further try (15.1).
        found = max(history.overturned, key=lambda r: (r.purpose == Purpose.STEP_2, r.number))
        note, details = text(note, "note"), {"cells": found.result.summary}
        rule = RULES[State(history.verdicts[found.pk].before)][Move.FIND_SHIFT]
        assert rule.to
        return make_move(
            actor,
            history.program,
            Move.ACT_ON_CORRECTION,
            on,
            to=rule.to,
            round=found,
            note=note,
            details=details,
        )


def start_evaluation(
    actor: Actor, program: Program, *, note: str = "", on: date | None = None
) -> Entry:
    with deciding(actor, program, Move.START_EVALUATION) as history:
        note, details = text(note, "note", required=False), {"shifted": history.triggers}
        return make_move(
            actor, history.program, Move.START_EVALUATION, on, note=note, details=details
        )


def respond(
    actor: Actor,
    program: Program,
    *,
    cause: str,
    responses: Sequence[str],
    response: str,
    implications: str,
    affected: Sequence[str],
    acceptable_range: float,
    pieces: int | None = None,
    mills: int | None = None,
    on: date | None = None,
) -> Entry:
    """Opens the confirmation tests. Their range is fixed here, before any of them is run."""
    with deciding(actor, program, Move.RESPOND) as history:
        written = {"cause": cause, "response": response, "implications": implications}
        written = {name: text(given, name) for name, given in written.items()}
        if not responses or set(responses) - set(RESPONSES):
            message = _("Choose at least one of: %s (D1990 15.3).") % ", ".join(RESPONSES)
            raise InputError(message, field="responses")
        if not 0 <= acceptable_range <= _WIDEST_RANGE:
            message = _("The range must be from 0 to 25 % under the published values.")
            raise InputError(message, field="acceptable_range")
        cells = [str(target) for target in parse_cells(affected, "affected")]
        require_checked(history)
        if left_out := [cell for cell in history.affected if cell not in cells]:
            message = _("Tests have found %s low, so it is affected (D1990 15.4).")
            raise InputError(message % listed(left_out), field="affected")
        plan = {"pieces": pieces, "mills": mills, "acceptable_range": acceptable_range}
        found = draft_round(history, Purpose.CONFIRMATION, on, cells=cells, required=cells, **plan)
        if unknown := [str(t) for t in found.targets if not found.baseline.published_for(t)]:
            message = _("Record the published value of %s first: the tests are judged against it.")
            raise InputError(message % listed(unknown), field="affected")
        details = {"responses": sorted(set(responses)), "acceptable_range": acceptable_range}
        return start_round(actor, found, Move.RESPOND, on, "", **written, **details)


def resolve(actor: Actor, program: Program, *, note: str, on: date | None = None) -> Entry:
    with deciding(actor, program, Move.RESOLVE) as history:
        found = standing_round(history)
        if shifted_cells(found.result.summary):
            raise Refused(_("As corrected, the confirmation tests are outside the range."))
        note = text(note, "note")
        return make_move(actor, history.program, Move.RESOLVE, on, round=found, note=note)


def standing_round(history: History) -> Round:
    """The last round, if it has a current result for every cell that it was decided on."""
    require_checked(history)
    found = history.last_round
    assert found
    if history.lost_cells(found):
        raise Refused(_("Data of %s were withdrawn after it was decided.") % found)
    return found
