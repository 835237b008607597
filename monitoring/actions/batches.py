"""Test data arriving in a round."""

from dataclasses import replace
from datetime import date

import numpy as np
from django.utils.translation import gettext as _

from derivation.loading import load_pieces
from derivation.models import DataSet
from ingrade.accounts.actors import Actor
from ingrade.errors import Refused
from ingrade.standards import InputError, d1990
from ingrade.standards.d1990.lifecycle import RULES, Move
from monitoring import cells
from monitoring.actions import rounds
from monitoring.actions.baselines import require_usable
from monitoring.actions.record import checked_day, locked, note_event, text, touch
from monitoring.actions.uploads import Upload
from monitoring.history import History
from monitoring.models import Event, Program, Purpose, Round
from monitoring.permissions import ADD_DATA, DECIDE
from monitoring.repeats import require_new_pieces

_HARMLESS = 0.005  # of a strength: what about two inches of a 2x4's span do


def add_data(
    actor: Actor,
    program: Program,
    data: Upload | DataSet,
    *,
    justification: str = "",
    close: bool = False,
    reason: str = "",
) -> Round:
    """Add a batch to the open round, or to a new one on the program's usual plan."""
    actor.require(ADD_DATA, program)
    before = History(Program.objects.get(pk=program.pk))
    if close or not before.open_round:
        actor.require(DECIDE, program)
    if not before.open_round and Move.PLAN_ROUND not in RULES[before.state]:
        raise Refused(_("No round is open, and none can be planned at this stage."))
    tested = data.tested_on if isinstance(data, Upload) else data.tested_to
    day = max(checked_day(tested, field="tested_on"), before.program.moved_on or date.min)
    found = before.open_round or rounds.draft_periodic(before, day)
    earlier = found.data_sets() if found.pk else []
    if isinstance(data, Upload):
        data = _declared(data, found)
        pieces = data.pieces()
        tested = checked_day(tested or data.last_day() or day, field="tested_on")
        data = replace(data, tested_on=tested)
    else:
        require_usable(data, program.organisation)
        pieces, tested = load_pieces(data), cells.day_of(data)
    _require_recent(before, found, tested)
    new = cells.comparable(found, pieces, data.adjustments)
    _require_same_set_up(data, earlier)
    require_new_pieces(before, pieces)
    _require_span(found, new)
    justification = _justified(found, data, justification)
    parts = [new, cells.round_cells(found, earlier)] if close else []
    held = rounds.check_complete(found, parts, reason) if close else {}
    if isinstance(data, Upload):
        words = {"species": program.species[:80], "round": found.number}
        words["batch"] = found.batches.count() + 1 if found.pk else 1
        name = _("%(species)s, round %(round)d, batch %(batch)d") % words
        data = data.store(actor, program.organisation, name)
    with locked(program) as history:
        if close or not found.pk or history.open_round != found:
            rounds.require_unchanged(history, before)
        found.program = program = history.program
        if not found.pk:
            rounds.start_round(actor, found, Move.PLAN_ROUND, day, "")
        if found.batches.filter(data_set=data).exists():
            raise Refused(_("This data set is already in the round."))
        found.batches.create(data_set=data, justification=justification)
        touch([found])
        details = {"data_set": data.pk, "name": data.name, "pieces": data.piece_count}
        fields = {"round": found, "note": justification, "details": details}
        note_event(actor, program, Event.ADD_DATA, "14.2", day, **fields)
        if close:
            last_day = max([day, *(other.tested_to or day for other in earlier)])
            rounds.record_close(actor, program, found, held, reason, last_day)
    return found


def _require_recent(history: History, found: Round, tested: date) -> None:
    """Older lumber says nothing about a shift that was found since."""
    response, signal = history.last(Move.RESPOND), history.signal
    if found.purpose == Purpose.CONFIRMATION and response and tested < response.on:
        message = _("Tests from before the response can't confirm it (D1990 15.4).")
        raise InputError(message, field="tested_on")
    if signal and found.purpose != Purpose.CONFIRMATION:
        first = history.round_of(signal)
        if tested < (since := min(map(cells.day_of, first.data_sets()), default=date.min)):
            message = _("These tests are older than those of %(day)s, which found the shift.")
            raise InputError(message % {"day": since}, field="tested_on")


def _declared(upload: Upload, found: Round) -> Upload:
    """What a file leaves unsaid is the round's own, where the round has only one."""
    grades, sizes = ({target[i] for target in found.targets} for i in (0, 1))
    species = found.baseline.species
    return replace(
        upload,
        species=upload.species
        or (species[0] if len(species) == 1 else "")
        or found.program.species,
        grade=upload.grade or (grades.pop() if len(grades) == 1 else ""),
        size=upload.size or (sizes.pop() if len(sizes) == 1 else ""),
    )


def _require_same_set_up(data: Upload | DataSet, earlier: list[DataSet]) -> None:
    if any((other.loading, other.meter) != (data.loading, data.meter) for other in earlier):
        message = _("The batches of a round must share one bending load and one moisture method.")
        raise InputError(message, field="loading")


def _justified(found: Round, data: Upload | DataSet, justification: str) -> str:
    originals = cells.data_sets_of(found.baseline)
    methods = {"", *(original.test_method.casefold() for original in originals)}
    differs = (
        not found.destructive
        or data.test_method.strip().casefold() not in methods
        or data.loading not in {original.loading for original in originals}
    )
    justification = text(justification, "justification", required=False)
    if differs and not justification:
        message = _(
            "These tests weren't run as the baseline's were. Say what comparative data justify "
            "the other method (D1990 14.2)."
        )
        raise InputError(message, field="justification")
    return justification


def _require_span(found: Round, new: cells.Cells) -> None:
    """The usual guess at a span would be a false shift where the baseline's was another."""
    guessed = [
        target
        for target, cell in new.items()
        if any(d.name == "span_measured" and d.outcome == "failed" for d in cell.diagnostics)
    ]
    if not guessed:
        return
    tests, options = cells.tests_of(found.baseline.source)
    known = d1990.standard_cells(tests, guessed, options)
    unknown = d1990.standard_cells(replace(tests, span=np.nan), guessed, options)
    for target, cell in known.items():
        if abs(error := np.median(unknown[target].values / cell.values) - 1) > _HARMLESS:
            message = _(
                "Give the span of these tests. The baseline's isn't 17 times the width, so "
                "taking that would shift %(cell)s by %(error)+.1f %% (D1990 8.4.3)."
            )
            raise InputError(message % {"cell": target, "error": 100 * error}, field="span")
