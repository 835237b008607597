"""What a program's record says, read once."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import takewhile
from typing import Any, Self

from django.utils import timezone

from derivation.models import Derivation
from derivation.outdated import changes_since
from ingrade.standards.d1990 import Deadline, Submission, review_deadline
from ingrade.standards.d1990.deadlines import add_months
from ingrade.standards.d1990.lifecycle import RULES, Move, State, stage_of
from monitoring.models import Entry, Event, Program, Purpose, Round

VERDICTS = (Move.FIND_NO_SHIFT, Move.FIND_SHIFT)
_MOVES = frozenset(Move)
_DRAFTED = (State.DERIVED, State.SUBMITTED, State.RETURNED)


def today() -> date:
    """In UTC: an agency has no time zone of its own."""
    return timezone.now().date()


def work_of(state: str) -> str:
    """The piece of work with a due date that a state belongs to, if any."""
    if state in (State.ACTION_LEVEL, State.STEP_2, State.STEP_2_CLOSED):
        return "step_2"
    if state == State.CONFIRMED or stage_of(State(state)) == 2:
        return "evaluation"
    return "reassessment" if stage_of(State(state)) == 3 and state != State.SUBMITTED else ""


def shifted_cells(summary: list[dict[str, object]]) -> list[str]:
    return [str(cell["cell"]) for cell in summary if cell["shifted"]]


@dataclass(frozen=True)
class Due:
    """`what` is review, approval, step_2, evaluation, reassessment or returned."""

    what: str
    deadline: Deadline


class History:
    def __init__(self, program: Program) -> None:
        self.program, self.state = program, State(program.state)

    @classmethod
    def of_each(cls, programs: Iterable[Program]) -> list[Self]:
        """In a fixed number of queries."""
        histories = {program.pk: cls(program) for program in programs}
        for history in histories.values():
            history.entries, history.rounds = [], {}
        for entry in Entry.objects.filter(program__in=histories).select_related("by"):
            history = histories[entry.program_id]
            if entry.number <= history.program.entry_count:
                entry.program = history.program
                history.entries.append(entry)
        rounds = Round.objects.filter(program__in=histories).select_related("result")
        for found in rounds.defer("result__text"):
            found.program = histories[found.program_id].program
            histories[found.program_id].rounds[found.pk] = found
        return list(histories.values())

    @cached_property
    def entries(self) -> list[Entry]:
        # No later than the program as it was read, so that the two agree.
        entries = self.program.entries.filter(number__lte=self.program.entry_count)
        return list(entries.select_related("by"))

    @cached_property
    def rounds(self) -> dict[int, Round]:
        rounds = self.program.rounds.select_related("result").defer("result__text")
        return {found.pk: found for found in rounds}

    @cached_property
    def verdicts(self) -> dict[int, Entry]:
        """By the round's id."""
        return {e.round_id: e for e in self.entries if e.kind in VERDICTS and e.round_id}

    def last(self, *kinds: str) -> Entry | None:
        return next((entry for entry in reversed(self.entries) if entry.kind in kinds), None)

    @property
    def position(self) -> str:
        """Changes with each move, and with each submission or answer."""
        last = self.last(*Move, Event.SUBMIT_RESULTS, Event.RETURN_RESULTS, Event.APPROVE_RESULTS)
        return str(last.number if last else 0)

    def round_of(self, entry: Entry) -> Round:
        assert entry.round_id
        return self.rounds[entry.round_id]

    @property
    def open_round(self) -> Round | None:
        return self.last_round if Move.CLOSE_ROUND in RULES[self.state] else None

    @property
    def last_round(self) -> Round | None:
        cancelled = {e.round_id for e in self.entries if e.kind == Move.CANCEL_ROUND}
        return next((r for r in reversed(self.rounds.values()) if r.pk not in cancelled), None)

    @property
    def decided(self) -> list[Round]:
        return [self.rounds[pk] for pk in self.verdicts]

    @property
    def is_pending(self) -> bool:
        is_deciding = Move.FIND_SHIFT in RULES[self.state]
        return is_deciding or not all(found.result.is_current for found in self.rounds.values())

    def has_changed(self, found: Round) -> bool:
        """Whether corrected data now give another verdict than the one that was decided."""
        verdict, result = self.verdicts.get(found.pk), found.result
        if not verdict or not result.is_current:
            return False
        then, now = (_outcome(found, cells) for cells in (verdict.details["cells"], result.summary))
        return bool(self.lost_cells(found)) or now != then

    def lost_cells(self, found: Round) -> list[str]:
        """Those that a round was decided on, and that no longer have a result."""
        now = {cell["cell"] for cell in found.result.summary}
        return [c["cell"] for c in self.verdicts[found.pk].details["cells"] if c["cell"] not in now]

    def shortfall(self, found: Round) -> Entry | None:
        """The entry that closed a decided round short of its plan."""
        closes = (e for e in reversed(self.entries) if e.kind == Move.CLOSE_ROUND)
        closed = next((entry for entry in closes if entry.round_id == found.pk), None)
        return closed if closed and closed.details["short"] and found.pk in self.verdicts else None

    @property
    def overturned(self) -> list[Round]:
        """Periodic rounds that passed, now reach the action level, and were never acted on."""
        acted = {e.round_id for e in self.entries if e.kind == Move.ACT_ON_CORRECTION}
        baseline = self.last(Move.APPROVE_VALUES, Move.RESOLVE, Move.END_UNCHANGED)
        return [
            found
            for found in self.decided
            if found.is_periodic and found.pk not in acted
            if self.verdicts[found.pk].kind == Move.FIND_NO_SHIFT
            if self.verdicts[found.pk].number > (baseline.number if baseline else 0)
            if self.has_changed(found) and shifted_cells(found.result.summary)
        ]

    @property
    def signal(self) -> Entry | None:
        """The entry that took the program out of periodic testing, if a shift did."""
        for entry in reversed(self.entries):
            if entry.after == State.ROUTINE:
                break
            is_step_1 = entry.kind == Move.FIND_SHIFT and entry.after == State.ACTION_LEVEL
            if is_step_1 or entry.kind == Move.ACT_ON_CORRECTION:
                return entry
        return None

    @property
    def triggers(self) -> list[str]:
        """The cells that last reached the action level, as decided or as corrected."""
        for entry in reversed(self.entries):
            is_signal = entry.kind in (Move.FIND_SHIFT, Move.ACT_ON_CORRECTION)
            if is_signal and self.round_of(entry).is_periodic:
                return self._ever_shifted([entry])
        return []

    @property
    def affected(self) -> list[str]:
        """What a response must be confirmed for: the triggers, and what failed an earlier try."""
        since = takewhile(lambda entry: entry.after != State.ROUTINE, reversed(self.entries))
        tries = [e for e in since if e.kind in VERDICTS and e.before == State.CONFIRMATION_CLOSED]
        return list(dict.fromkeys([*self.triggers, *self._ever_shifted(tries)]))

    def _ever_shifted(self, verdicts: Iterable[Entry]) -> list[str]:
        both = (e.details["cells"] + self.round_of(e).result.summary for e in verdicts)
        return list(dict.fromkeys(cell for cells in both for cell in shifted_cells(cells)))

    @property
    def _drafted(self) -> Entry | None:
        return self.last(Move.DERIVE) if self.state in _DRAFTED else None

    @cached_property
    def draft(self) -> Derivation | None:
        """The derivation of the reassessment in hand."""
        return self._drafted.derivation if self._drafted else None

    @property
    def derivations(self) -> list[Entry]:
        """The entries that ended a reassessment on derived values, and that of the draft."""
        ends = (Move.END_UNCHANGED, Move.APPROVE_VALUES)
        found = [entry for entry in self.entries if entry.kind in ends and entry.derivation_id]
        return [*found, self._drafted] if self._drafted else found

    @property
    def outdated(self) -> list[Entry]:
        """Those of `derivations` whose data have changed. Published values have their own alert."""
        corrected = {e.round_id for e in self.entries if e.kind == Event.CORRECT_DATA}
        return [
            entry
            for entry in self.derivations
            if entry.round_id in corrected and entry.kind != Move.APPROVE_VALUES
            if entry.derivation and changes_since(entry.derivation)
        ]

    def submissions(self) -> Iterator[tuple[Entry, Entry | None]]:
        """Each with the authority's answer."""
        answers = {entry.answers_id: entry for entry in self.entries}
        for entry in self.entries:
            if entry.kind in (Event.SUBMIT_RESULTS, Move.SUBMIT_VALUES):
                yield entry, answers.get(entry.pk)

    @property
    def awaiting_results(self) -> Entry | None:
        waiting = (sent for sent, answer in self.submissions() if not answer)
        return next((sent for sent in waiting if sent.kind == Event.SUBMIT_RESULTS), None)

    @property
    def unapproved(self) -> list[Round]:
        """Decided rounds that no approved submission holds."""
        approved = (sent for sent, answer in self.submissions() if _approved_on(answer))
        held = {number for sent in approved for number in sent.details["rounds"]}
        return [found for found in self.decided if found.number not in held]

    @cached_property
    def review(self) -> Deadline | None:
        program = self.program
        submissions = [
            Submission(
                sent.on,
                sent.details["destructive"],
                _approved_on(answer),
                new_tests=not sent.details.get("follow_up"),
            )
            for sent, answer in self.submissions()
        ]
        return review_deadline(
            program.approved_on, program.interval_years, program.production, submissions
        )

    @property
    def owes_answer(self) -> bool:
        return any(due.what == "returned" for due in self.dues)

    @cached_property
    def dues(self) -> list[Due]:
        """What is still to be done, soonest first."""
        if self.state == State.RETIRED:
            return []
        dues, review = [], self.review
        if review and not review.met_on:
            dues.append(Due("review", review))
        elif review and review.met_on:
            # With no approval on record no cycle starts, and nothing would ever fall due again.
            end = add_months(review.met_on, 12 * self.program.interval_years)
            if (silence := Deadline(review.met_on, end)).warning(today()) is not None:
                dues.append(Due("approval", silence))
        work = work_of(self.state)
        started = [e for e in self.entries if e.kind in _MOVES and e.due_on]
        if work and (start := [e for e in started if work_of(e.after) == work][-1]).due_on:
            what = "returned" if start.kind == Move.RETURN_VALUES else work
            dues.append(Due(what, Deadline(start.on, start.due_on)))
        back = self.last(
            Event.SUBMIT_RESULTS, Event.RETURN_RESULTS, Move.SUBMIT_VALUES, Move.RETURN_VALUES
        )
        if back and back.due_on:
            answer = Due("returned", Deadline(back.on, back.due_on))
            dues += [answer] * (answer not in dues)
        return sorted(dues, key=lambda due: due.deadline.due)


def _outcome(found: Round, summary: list[dict[str, Any]]) -> list[tuple[str, bool]]:
    """Each shifted cell, and whether it rose: a reassessment finds a difference either way."""
    either_way = found.purpose == Purpose.REASSESSMENT
    return [(c["cell"], either_way and (c["margin"] or 0) > 0) for c in summary if c["shifted"]]


def _approved_on(answer: Entry | None) -> date | None:
    is_approval = answer and answer.kind in (Event.APPROVE_RESULTS, Move.APPROVE_VALUES)
    return answer.on if answer and is_approval else None
