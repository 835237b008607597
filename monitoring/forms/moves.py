"""A form for each decision. Its fields are named as its action's arguments."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ingrade.standards.d1990 import Adjustments
from ingrade.standards.d1990.lifecycle import State, needs_cause, stage_of
from ingrade.standards.d1990.names import PROPERTIES
from ingrade.ui.forms import DayField, text_area
from monitoring.actions.submissions import Letter
from monitoring.cells import options_for
from monitoring.forms.fields import count_field, offer, ticks
from monitoring.history import History, today
from monitoring.wording import RESPONSES

_MOST_LETTER_BYTES = 20 * 2**20


class MoveForm(forms.Form):
    on = DayField(
        label=_("Date"), required=False, help_text=_("Today, unless you enter an earlier decision")
    )
    # The form is for the program as it stood when the page was opened.
    position = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, files: Any, history: History) -> None:
        super().__init__(data, files, initial={"position": history.position})
        self.fields["on"] = self.fields.pop("on")
        for name in {"pieces", "mills"} & set(self.fields):
            self.initial[name] = getattr(history.program, name)
        self.prepare(history)

    def prepare(self, history: History) -> None:
        """Fill in what the program's record offers."""

    def arguments(self) -> dict[str, Any]:
        given = self.cleaned_data.items()
        return {name: value for name, value in given if name != "position" and value is not None}


class NoteForm(MoveForm):
    note = text_area(_("Note"), required=False)


class ConclusionForm(MoveForm):
    note = text_area(_("Conclusion"))


class ReasonForm(MoveForm):
    reason = text_area(_("Reason"))


class CloseForm(MoveForm):
    reason = text_area(_("If the round is short of its plan, why"), required=False)


class SampleForm(MoveForm):
    pieces = count_field(_("Pieces planned for each cell"))
    mills = count_field(_("Mills planned"))


class PlanForm(SampleForm, NoteForm):
    nondestructive = forms.BooleanField(
        label=_("Nondestructive: measure E only"),
        required=False,
        help_text=_("Such a round joins the trend, and can reach the action level"),
    )
    e_factor = forms.FloatField(
        label=_("Factor on a nondestructive E"),
        required=False,
        help_text=_("From comparative tests, to take it to the baseline's method; by default 1"),
    )

    field_order = ["pieces", "mills", "nondestructive", "e_factor"]

    def prepare(self, history: History) -> None:
        if history.state == State.ACTION_LEVEL:
            del self.fields["nondestructive"], self.fields["e_factor"]

    def arguments(self) -> dict[str, Any]:
        given = super().arguments()
        given["destructive"] = not given.pop("nondestructive", False)
        return given


class ResponseForm(SampleForm):
    cause = text_area(_("Likely cause of the shift"))
    responses = ticks(_("Kind of response"), RESPONSES.items())
    response = text_area(_("The response"))
    implications = text_area(_("Implications for the other cells and properties"))
    affected = ticks(
        _("Affected cells and properties"),
        help_text=_("Each must be tested. Those with a published value on record are listed."),
    )
    acceptable_range = forms.FloatField(
        label=_("Acceptable range: percent under the published value"),
        help_text=_("The standard sets no figure. With 0, no rounded value may be lower."),
    )

    field_order = ["cause", "responses", "response", "implications", "affected", "acceptable_range"]

    def prepare(self, history: History) -> None:
        baseline = history.program.baseline_on(today())
        stated = baseline.published()
        places = baseline.targets + ([] if baseline.derivation_id else [*stated])
        cells = [cell._replace(property=name) for cell in places for name in PROPERTIES]
        known = {(cell.grade, cell.property) for cell in stated}
        listed = [str(cell) for cell in cells if (cell.grade, cell.property) in known]
        offer(self.fields["affected"], [*history.affected, *listed])
        self.initial["affected"] = history.affected

    def clean_acceptable_range(self) -> float:
        return float(self.cleaned_data["acceptable_range"]) / 100


class ReassessmentForm(SampleForm):
    cause = text_area(_("Cause to believe that the resource or the product mix has changed"))
    objectives = text_area(_("Objectives"))
    plan = text_area(_("Sampling plan, test methods and analysis"))
    matrix = ticks(_("The original matrix"))
    added = forms.CharField(
        label=_("Cells to add"), required=False, help_text=_("As in No.1 2x6 MOR, No.1 2x6 MOE")
    )
    departure = text_area(_("Justification of any departure from that matrix"), required=False)

    field_order = ["cause", "objectives", "plan", "matrix", "added", "departure"]

    def prepare(self, history: History) -> None:
        self.fields["cause"].required = needs_cause(history.state)
        if stage_of(history.state) == 3:
            self.fields["cause"].label = _("Why the last reassessment's tests are set aside")
        self.initial["matrix"] = history.program.baselines.latest("pk").matrix
        offer(self.fields["matrix"], self.initial["matrix"])

    def arguments(self) -> dict[str, Any]:
        given = super().arguments()
        given["matrix"] += [cell for cell in given.pop("added").split(",") if cell.strip()]
        return given


class DeriveForm(NoteForm):
    normalize = forms.BooleanField(label=_("Normalize for moisture (D1990 A1.2.1)"), required=False)
    no1_as_no2 = forms.BooleanField(
        label=_("Give No.1 the values of No.2 (Note 17)"), required=False
    )

    def prepare(self, history: History) -> None:
        options = options_for(history.program.baselines.latest("pk"), Adjustments())
        self.initial.update(normalize=options.normalize, no1_as_no2=options.no1_as_no2)


class AnswerForm(MoveForm):
    letter = forms.FileField(label=_("The authority's letter"), required=False)

    def prepare(self, history: History) -> None:
        self.fields["letter"] = self.fields.pop("letter")
        self.fields["on"].label = _("Date of the authority's answer")
        self.fields["on"].required, self.fields["on"].help_text = True, ""

    def clean_letter(self) -> Letter | None:
        file = self.cleaned_data["letter"]
        if file and file.size > _MOST_LETTER_BYTES:
            raise forms.ValidationError(_("The letter is over 20 MB."))
        return Letter(file.name, file.read()) if file else None


class ReturnForm(AnswerForm):
    reason = text_area(_("What the authority asks for"))
    due_on = DayField(label=_("Answer due by"), required=False, help_text=_("Or in three months"))


class ApprovalForm(AnswerForm):
    authority = forms.CharField(label=_("Authority, and its reference"), max_length=200)


class ValuesApprovalForm(ApprovalForm):
    effective_on = DayField(label=_("The new values hold from"))
