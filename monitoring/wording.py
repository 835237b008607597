"""The lifecycle in the user's words."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ingrade.standards.d1990.lifecycle import Move, State


class StateWords(NamedTuple):
    tone: str
    label: StrOrPromise
    next: StrOrPromise


class MoveWords(NamedTuple):
    do: StrOrPromise
    done: StrOrPromise


def _closed(label: StrOrPromise) -> StateWords:
    return StateWords("idle", label, _("The round is closed. Its verdict follows from the check."))


_OPEN = _("Add the test data as they come, then close the round. Only closing it decides.")

STATES = {
    State.ROUTINE: StateWords(
        "good", _("Periodic testing"), _("Plan the next round, or add its test data.")
    ),
    State.RETIRED: StateWords("idle", _("Retired"), _("The record is kept, and nothing is due.")),
    State.STEP_1: StateWords("idle", _("Step 1 is open"), _OPEN),
    State.STEP_1_CLOSED: _closed(_("Step 1 is being decided")),
    State.ACTION_LEVEL: StateWords(
        "bad",
        _("Action level reached"),
        _("Test a new sample as step 2, or go straight to an evaluation (D1990 14.3)."),
    ),
    State.STEP_2: StateWords("warn", _("Step 2 is open"), _OPEN),
    State.STEP_2_CLOSED: _closed(_("Step 2 is being decided")),
    State.CONFIRMED: StateWords(
        "bad",
        _("Downward shift confirmed"),
        _("An evaluation or a reassessment must start (D1990 15.1)."),
    ),
    State.EVALUATION: StateWords(
        "warn",
        _("Evaluation"),
        _("Record the likely cause and a response to test, or reassess the values (D1990 15.2)."),
    ),
    State.CONFIRMATION: StateWords("warn", _("Confirmation tests are open"), _OPEN),
    State.CONFIRMATION_CLOSED: _closed(_("Confirmation tests are being decided")),
    State.REMEDIED: StateWords(
        "warn",
        _("The response is confirmed"),
        _("Every affected value is within the acceptable range. End the evaluation as resolved."),
    ),
    State.REASSESSMENT: StateWords("warn", _("Reassessment is open"), _OPEN),
    State.REASSESSMENT_CLOSED: _closed(_("The matrix is being compared")),
    State.NO_DIFFERENCE: StateWords(
        "warn",
        _("The matrix doesn't differ"),
        _("No cell differs significantly, so the values may stay as they are (D1990 16.1.1)."),
    ),
    State.DIFFERENT: StateWords(
        "bad", _("The matrix differs"), _("Derive the design values again (D1990 16.1.2).")
    ),
    State.DERIVED: StateWords(
        "warn",
        _("New values are drafted"),
        _("Once a second engineer has approved the derivation, submit it to the authority."),
    ),
    State.SUBMITTED: StateWords(
        "warn",
        _("New values are with the authority"),
        _("The old values stay published until the authority's approval is recorded."),
    ),
    State.RETURNED: StateWords(
        "bad", _("New values were returned"), _("Answer the authority's points, and submit again.")
    ),
}

MOVES = {
    Move.PLAN_ROUND: MoveWords(_("Plan a round"), _("Round planned")),
    Move.CANCEL_ROUND: MoveWords(_("Cancel the round"), _("Round cancelled")),
    Move.CLOSE_ROUND: MoveWords(_("Close the round"), _("Round closed")),
    Move.REOPEN_ROUND: MoveWords(_("Reopen the round"), _("Round reopened, with no verdict")),
    Move.FIND_NO_SHIFT: MoveWords(_("Decide"), _("Verdict")),
    Move.FIND_SHIFT: MoveWords(_("Decide"), _("Verdict")),
    Move.ACT_ON_CORRECTION: MoveWords(
        _("Act on the corrected result"), _("Action level reached, on corrected data")
    ),
    Move.START_EVALUATION: MoveWords(_("Start an evaluation"), _("Evaluation started")),
    Move.RESPOND: MoveWords(_("Record cause and response"), _("Cause and response recorded")),
    Move.RESOLVE: MoveWords(_("End as resolved"), _("Evaluation resolved")),
    Move.START_REASSESSMENT: MoveWords(_("Start a reassessment"), _("Reassessment started")),
    Move.DERIVE: MoveWords(_("Derive new values"), _("New values derived")),
    Move.END_UNCHANGED: MoveWords(
        _("End with nothing changed"), _("Reassessment ended with nothing changed")
    ),
    Move.SUBMIT_VALUES: MoveWords(_("Submit the new values"), _("New values submitted")),
    Move.RETURN_VALUES: MoveWords(_("Record the values' return"), _("New values returned")),
    Move.APPROVE_VALUES: MoveWords(_("Record the values' approval"), _("New values approved")),
    Move.RETIRE: MoveWords(_("Retire the program"), _("Program retired")),
}

# By the round's purpose: with no shift, and with one.
VERDICT_LABELS = {
    "step_1": (_("Action level not reached"), _("Action level reached")),
    "step_2": (_("Shift not confirmed"), _("Shift confirmed")),
    "confirmation": (_("Within the acceptable range"), _("Outside the acceptable range")),
    "reassessment": (_("No significant difference"), _("Differs from the original")),
}

DUES = {
    "review": _("the periodic review"),
    "approval": _("the authority's approval of the last review"),
    "step_2": _("step 2"),
    "evaluation": _("the evaluation"),
    "reassessment": _("the reassessment"),
    "returned": _("the answer to the authority"),
}

RESPONSES = {
    "grade_description": _("Alter the description of the grade"),
    "processing": _("Change the method of processing"),
    "resource": _("Restrict the resource"),
}

OUTDATED = _("%s: the data changed after values were derived from them, so those no longer stand.")
MOVED_ON = _("The program has moved on since you opened this form. Open it again.")
