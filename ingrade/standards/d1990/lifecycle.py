"""The three stages of periodic corroboration (D1990 sections 13 to 16), as allowed moves."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple


class State(StrEnum):
    """A round is open, then closed, and only then does its check give a verdict."""

    ROUTINE = "routine"
    RETIRED = "retired"
    STEP_1 = "step_1"
    STEP_1_CLOSED = "step_1_closed"
    ACTION_LEVEL = "action_level"
    STEP_2 = "step_2"
    STEP_2_CLOSED = "step_2_closed"
    CONFIRMED = "confirmed"
    EVALUATION = "evaluation"
    CONFIRMATION = "confirmation"
    CONFIRMATION_CLOSED = "confirmation_closed"
    REMEDIED = "remedied"
    REASSESSMENT = "reassessment"
    REASSESSMENT_CLOSED = "reassessment_closed"
    NO_DIFFERENCE = "no_difference"
    DIFFERENT = "different"
    DERIVED = "derived"
    SUBMITTED = "submitted"
    RETURNED = "returned"


class Move(StrEnum):
    PLAN_ROUND = "plan_round"
    CANCEL_ROUND = "cancel_round"
    CLOSE_ROUND = "close_round"
    REOPEN_ROUND = "reopen_round"
    FIND_NO_SHIFT = "find_no_shift"
    FIND_SHIFT = "find_shift"
    ACT_ON_CORRECTION = "act_on_correction"
    START_EVALUATION = "start_evaluation"
    RESPOND = "respond"
    RESOLVE = "resolve"
    START_REASSESSMENT = "start_reassessment"
    DERIVE = "derive"
    END_UNCHANGED = "end_unchanged"
    SUBMIT_VALUES = "submit_values"
    RETURN_VALUES = "return_values"
    APPROVE_VALUES = "approve_values"
    RETIRE = "retire"


class Rule(NamedTuple):
    """`to` is None where it depends on the round.

    A cancelled round goes back to where it was planned from, and a corrected one goes to where
    finding its shift would have led.
    """

    to: State | None
    clause: str


_S, _M = State, Move
_REASSESS = {_M.START_REASSESSMENT: Rule(_S.REASSESSMENT, "16.1")}
_RESPOND = {_M.RESPOND: Rule(_S.CONFIRMATION, "15.2")}
_DERIVE = {_M.DERIVE: Rule(_S.DERIVED, "16.1.2")}
_SUBMIT = {_M.SUBMIT_VALUES: Rule(_S.SUBMITTED, "Note 20")}


def _open(closed: State, clause: str) -> dict[Move, Rule]:
    return {_M.CLOSE_ROUND: Rule(closed, clause), _M.CANCEL_ROUND: Rule(None, clause)}


def _closed(opened: State, no_shift: State, shift: State, clause: str) -> dict[Move, Rule]:
    """The check makes these moves, and reopens a round whose data can give no verdict."""
    ends = {_M.REOPEN_ROUND: opened, _M.FIND_NO_SHIFT: no_shift, _M.FIND_SHIFT: shift}
    return {move: Rule(to, clause) for move, to in ends.items()}


RULES: Mapping[State, Mapping[Move, Rule]] = {
    _S.ROUTINE: {
        _M.PLAN_ROUND: Rule(_S.STEP_1, "14.2"),
        _M.ACT_ON_CORRECTION: Rule(None, "14.3"),
        **_REASSESS,
        _M.RETIRE: Rule(_S.RETIRED, "4.3"),
    },
    _S.RETIRED: {},
    _S.STEP_1: _open(_S.STEP_1_CLOSED, "14.2"),
    _S.STEP_1_CLOSED: _closed(_S.STEP_1, _S.ROUTINE, _S.ACTION_LEVEL, "14.2.3"),
    _S.ACTION_LEVEL: {
        _M.PLAN_ROUND: Rule(_S.STEP_2, "14.3"),
        _M.START_EVALUATION: Rule(_S.EVALUATION, "14.3"),
        **_REASSESS,
    },
    _S.STEP_2: _open(_S.STEP_2_CLOSED, "14.3"),
    _S.STEP_2_CLOSED: _closed(_S.STEP_2, _S.ROUTINE, _S.CONFIRMED, "14.2.3"),
    _S.CONFIRMED: {
        _M.START_EVALUATION: Rule(_S.EVALUATION, "15.1"),
        _M.START_REASSESSMENT: Rule(_S.REASSESSMENT, "15.1"),
    },
    _S.EVALUATION: {**_RESPOND, _M.START_REASSESSMENT: Rule(_S.REASSESSMENT, "15.5")},
    _S.CONFIRMATION: _open(_S.CONFIRMATION_CLOSED, "15.4"),
    _S.CONFIRMATION_CLOSED: _closed(_S.CONFIRMATION, _S.REMEDIED, _S.EVALUATION, "15.4"),
    _S.REMEDIED: {
        _M.RESOLVE: Rule(_S.ROUTINE, "15.4"),
        **_RESPOND,
        _M.START_REASSESSMENT: Rule(_S.REASSESSMENT, "15.5"),
    },
    _S.REASSESSMENT: _open(_S.REASSESSMENT_CLOSED, "16.1"),
    _S.REASSESSMENT_CLOSED: _closed(_S.REASSESSMENT, _S.NO_DIFFERENCE, _S.DIFFERENT, "16.1.1"),
    _S.NO_DIFFERENCE: {_M.END_UNCHANGED: Rule(_S.ROUTINE, "16.1.1"), **_DERIVE, **_REASSESS},
    _S.DIFFERENT: {**_DERIVE, **_REASSESS},
    _S.DERIVED: {**_SUBMIT, _M.END_UNCHANGED: Rule(_S.ROUTINE, "16.1.2"), **_DERIVE, **_REASSESS},
    _S.SUBMITTED: {
        _M.APPROVE_VALUES: Rule(_S.ROUTINE, "Note 20"),
        _M.RETURN_VALUES: Rule(_S.RETURNED, "Note 20"),
    },
    _S.RETURNED: {**_SUBMIT, **_DERIVE, **_REASSESS},
}


def stage_of(state: State) -> int:
    """1 for monitoring, 2 for evaluation and 3 for reassessment (13.1)."""
    place = [*State].index
    return 1 + (place(state) >= place(_S.EVALUATION)) + (place(state) >= place(_S.REASSESSMENT))


def needs_cause(state: State) -> bool:
    """Whether a reassessment that starts here has no shift for its cause, or sets one aside."""
    return state == _S.ROUTINE or stage_of(state) == 3
