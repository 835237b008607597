"""Every decision that a person can make, with its action and its form."""

from collections.abc import Callable
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ingrade.standards.d1990.lifecycle import Move
from monitoring.actions import evaluation, programs, reassessment, rounds, submissions
from monitoring.forms import moves as forms
from monitoring.models import Entry, Event
from monitoring.wording import MOVES


class Decision(NamedTuple):
    kind: Move | Event
    act: Callable[..., Entry]
    form: type[forms.MoveForm]
    intro: StrOrPromise = ""

    @property
    def slug(self) -> str:
        return self.kind.value.replace("_", "-")

    @property
    def label(self) -> StrOrPromise:
        return MOVES[self.kind].do if isinstance(self.kind, Move) else _EVENTS[self.kind]


_EVENTS = {
    Event.SUBMIT_RESULTS: _("Submit the results"),
    Event.RETURN_RESULTS: _("Record the results' return"),
    Event.APPROVE_RESULTS: _("Record the results' approval"),
}
_SENT = _(
    "InGrade keeps the corroboration report as it stands now, for you to send. "
    "It sends nothing to the authority itself."
)
_CLOSING = _("No more data can be added after this. The check then gives the verdict, for good.")
_CYCLE = _("The next review interval starts on the day of the approval (D1990 Note 20).")
_DERIVING = _("The new values are a draft until a second engineer and the authority approve them.")
_RETIRING = _("For a species that is no longer produced. Its record stays; this can't be undone.")

_ALL = (
    Decision(Move.PLAN_ROUND, rounds.plan_round, forms.PlanForm),
    Decision(Move.CANCEL_ROUND, rounds.cancel_round, forms.ReasonForm),
    Decision(Move.CLOSE_ROUND, rounds.close_round, forms.CloseForm, _CLOSING),
    Decision(Move.ACT_ON_CORRECTION, evaluation.act_on_correction, forms.ConclusionForm),
    Decision(Move.START_EVALUATION, evaluation.start_evaluation, forms.NoteForm),
    Decision(Move.RESPOND, evaluation.respond, forms.ResponseForm),
    Decision(Move.RESOLVE, evaluation.resolve, forms.ConclusionForm),
    Decision(Move.START_REASSESSMENT, reassessment.start_reassessment, forms.ReassessmentForm),
    Decision(Move.DERIVE, reassessment.derive, forms.DeriveForm, _DERIVING),
    Decision(Move.END_UNCHANGED, reassessment.end_unchanged, forms.ConclusionForm),
    Decision(Move.SUBMIT_VALUES, submissions.submit_values, forms.NoteForm, _SENT),
    Decision(Move.RETURN_VALUES, submissions.return_values, forms.ReturnForm),
    Decision(Move.APPROVE_VALUES, submissions.approve_values, forms.ValuesApprovalForm, _CYCLE),
    Decision(Move.RETIRE, programs.retire, forms.ReasonForm, _RETIRING),
    Decision(Event.SUBMIT_RESULTS, submissions.submit_results, forms.NoteForm, _SENT),
    Decision(Event.RETURN_RESULTS, submissions.return_results, forms.ReturnForm),
    Decision(Event.APPROVE_RESULTS, submissions.approve_results, forms.ApprovalForm, _CYCLE),
)
DECISIONS = {decision.kind.value: decision for decision in _ALL}
