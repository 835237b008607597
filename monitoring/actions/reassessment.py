"""Stage 3: testing the matrix again, and deriving new values (D1990 section 16)."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from django.utils.translation import gettext as _

from derivation.actions.approval import can_be_withdrawn, withdraw
from derivation.actions.derivations import start_derivation
from derivation.models import Derivation
from derivation.outdated import changes_since
from ingrade.accounts.actors import Actor
from ingrade.errors import Refused
from ingrade.standards import InputError, d1990
from ingrade.standards.d1990._findings import listed
from ingrade.standards.d1990.lifecycle import Move, State, needs_cause
from monitoring.actions.evaluation import standing_round
from monitoring.actions.record import deciding, make_move, text
from monitoring.actions.rounds import draft_round, start_round
from monitoring.cells import options_for, parse_cells
from monitoring.history import History, shifted_cells
from monitoring.models import Entry, Program, Purpose, Round
from monitoring.values import side_by_side


def start_reassessment(
    actor: Actor,
    program: Program,
    *,
    objectives: str,
    plan: str,
    cause: str = "",
    matrix: Sequence[str] | None = None,
    departure: str = "",
    pieces: int | None = None,
    mills: int | None = None,
    on: date | None = None,
) -> Entry:
    """`matrix` is the original one unless it is given; then `departure` must justify it."""
    with deciding(actor, program, Move.START_REASSESSMENT) as history:
        written = {
            "objectives": text(objectives, "objectives"),
            "plan": text(plan, "plan"),
            "cause": text(cause, "cause", required=needs_cause(history.state)),
            "departure": text(departure, "departure", required=False),
        }
        found = draft_round(history, Purpose.REASSESSMENT, on, pieces=pieces, mills=mills)
        # Approved values that aren't in force yet are the ones that its outcome would leave.
        found.baseline = history.program.baselines.latest("pk")
        original = found.baseline.matrix
        cells = original if matrix is None else [*map(str, parse_cells(matrix, "matrix"))]
        if absent := [cell for cell in history.program.cells if cell not in cells]:
            message = _("The matrix must hold %s, which is monitored.") % listed(absent)
            raise InputError(message, field="matrix")
        if (departures := sorted(set(cells) ^ set(original))) and not written["departure"]:
            message = _("This departs from the original matrix in %s. Justify that (D1990 16.1).")
            raise InputError(message % listed(departures), field="departure")
        found.cells = found.required = cells
        _drop_draft(actor, history, _("The reassessment was started again."))
        move = Move.START_REASSESSMENT
        return start_round(actor, found, move, on, "", **written, departures=departures)


def derive(
    actor: Actor,
    program: Program,
    *,
    normalize: bool | None = None,
    no1_as_no2: bool | None = None,
    note: str = "",
    on: date | None = None,
) -> Entry:
    """With the options of the derivation that it would replace, unless these two are given."""
    with deciding(actor, program, Move.DERIVE) as history:
        found, program = standing_round(history), history.program
        options = options_for(found.baseline, d1990.Adjustments())
        options = replace(
            options,
            normalize=options.normalize if normalize is None else normalize,
            no1_as_no2=options.no1_as_no2 if no1_as_no2 is None else no1_as_no2,
        )
        note, old = text(note, "note", required=False), found.baseline.derivation
        planned = next(entry for entry in history.entries if entry.round_id == found.pk)
        _drop_draft(actor, history, _("The values were derived again."))
        words = {"species": program.species[:80], "year": found.result.day.year}
        derivation = start_derivation(
            actor,
            program.organisation,
            found.data_sets(),
            options,
            name=_("%(species)s, reassessment of %(year)d") % words,
            species=old.species if old else program.species,
            note=planned.details["plan"],
            needs_authority=True,
            joins=old.joins if old else None,
        )
        return make_move(
            actor, program, Move.DERIVE, on, round=found, derivation=derivation, note=note
        )


def end_unchanged(actor: Actor, program: Program, *, note: str, on: date | None = None) -> Entry:
    """Allowed where no cell differs, or where no published value would fall."""
    with deciding(actor, program, Move.END_UNCHANGED) as history:
        found, note = standing_round(history), text(note, "note")
        derivation = computed_draft(history) if history.state == State.DERIVED else None
        if derivation:
            stated = [value for value in side_by_side(found.baseline, derivation) if value.old]
            if unknown := _without_a_value(history, found):
                message = _("Record the published value of %s first, to compare the new one with.")
                raise Refused(message % listed(unknown))
            if fallen := [v for v in stated if v.change is None or v.change < 0]:
                names = listed([f"{v.target.grade} {v.target.size} {v.name}" for v in fallen])
                raise Refused(_("The new data no longer support %s. Submit the values.") % names)
        elif shifted_cells(found.result.summary):
            raise Refused(_("As corrected, the matrix differs. Derive the values again."))
        _drop_draft(actor, history, _("The reassessment ended with nothing changed."))
        return make_move(
            actor,
            history.program,
            Move.END_UNCHANGED,
            on,
            round=found,
            derivation=derivation,
            note=note,
        )


def _without_a_value(history: History, found: Round) -> list[str]:
    """A cell that is monitored or fell, with no value on record, could hide a fall."""
    summary = found.result.summary
    fell = [cell["cell"] for cell in summary if cell["shifted"] and (cell["margin"] or 0) < 0]
    cells = dict.fromkeys([*history.program.cells, *fell])
    return [cell for cell in cells if not found.baseline.published_for(d1990.Target.parse(cell))]


def computed_draft(history: History) -> Derivation:
    derivation = history.draft
    assert derivation
    if derivation.state == Derivation.State.WITHDRAWN:
        raise Refused(_("The derivation was withdrawn. Derive the values again."))
    if not derivation.is_computed:
        raise Refused(_("The derivation has no values. Its state is: %s.") % derivation.state.label)
    if changes := changes_since(derivation):
        raise Refused(" ".join([*changes, _("Derive the values again.")]))
    return derivation


def _drop_draft(actor: Actor, history: History, reason: str) -> None:
    if history.draft and can_be_withdrawn(history.draft):
        withdraw(actor, history.draft, reason)
