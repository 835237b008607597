"""Every constant of a plan, as one form."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.standards import InputError, msr
from ingrade.ui.forms import edition_field, text_area


class WholeField(forms.IntegerField):
    """Takes 1,450,000 as well as 1450000."""

    widget = forms.TextInput({"inputmode": "numeric"})

    def to_python(self, value: Any) -> int | None:
        if isinstance(value, str) and re.fullmatch(r"\s*\d{1,3}([, ]\d{3})+\s*", value):
            value = re.sub(r"[,\s]", "", value)
        if isinstance(value, str) and "." in value:
            raise forms.ValidationError(self.error_messages["invalid"])  # 186.000 is not 186
        return super().to_python(value)

    def prepare_value(self, value: Any) -> Any:
        return f"{value:,}" if isinstance(value, int) else value


def _whole(label: Any, help_text: Any = "", *, required: bool = True) -> WholeField:
    return WholeField(label=label, help_text=help_text, required=required, max_value=10**8)


def _decimal(label: Any, help_text: Any = "") -> forms.DecimalField:
    return forms.DecimalField(label=label, help_text=help_text, max_digits=7, decimal_places=3)


def _response(label: Any) -> forms.TypedChoiceField:
    choices = [("flag", _("Flag the line")), ("hold", _("Hold production, and retest"))]
    return forms.TypedChoiceField(label=label, choices=choices, coerce=msr.Response)


class PlanForm(forms.Form):
    sample_size = _whole(_("Pieces in a sample"))
    sampling_hours = _whole(_("Hours between samples"), _("Empty: once a shift"), required=False)
    tension_daily = forms.BooleanField(label=_("A tension sample each day too"), required=False)

    fb = _whole(_("Fb (psi)"))
    bending_factor = _decimal(_("Proof stress in bending, times Fb"))
    span = _decimal(_("Bending span (in.)"))
    ft = _whole(_("Ft (psi)"))
    tension_factor = _decimal(_("Proof stress in tension, times Ft"))
    gauge = _decimal(_("Tension gauge length (in.)"))
    breaks_in_sample = _whole(_("Breaks in one sample that signal"))
    break_run = _whole(_("Samples running with a break that signal"))

    e = _whole(_("Grade E (psi)"))
    cov = _decimal(_("COV of E that the grade assumes"), _("As a fraction, such as 0.11"))
    cusum_reference = _whole(_("CUSUM reference (psi)"), _("The target in an agency's table"))
    cusum_limit = _whole(
        _("CUSUM limit (psi)"),
        _("From the agency's table. Empty: solve for one chance signal in 150 samples."),
        required=False,
    )
    min_e = _whole(_("A piece is low under (psi)"))
    low_in_sample = _whole(_("Low pieces in one sample that signal"))
    low_run = _whole(_("Samples running with a low piece that signal"))

    retest_size = _whole(_("Pieces in a retest"))
    retest_mean = _whole(_("Least mean E of a retest (psi)"))
    retest_low = _whole(_("Most low pieces in a retest"))
    retest_breaks = _whole(_("Most breaks in a retest"))
    setting_tolerance = _decimal(_("Regrade if the grader's setting moved by over (%)"))

    qualification_mean = _whole(_("Least mean E to qualify (psi)"))
    qualification_sizes = forms.CharField(
        label=_("Pieces to qualify: failures allowed"),
        max_length=200,
        help_text=_("Low and broken pieces count apart, as in 53: 1, 78: 2"),
    )
    requalification_witness = forms.BooleanField(
        label=_("The agency witnesses requalification"), required=False
    )
    escalate_episodes = _whole(
        _("Episodes that put the line out of control"), _("Empty: never"), required=False
    )
    escalate_days = _whole(_("… within this many days"))

    on_setting_change = _response(_("When a grader's setting changes"))
    on_failed_calibration = _response(_("When a calibration fails"))

    # Each group runs from its first field to the next group's.
    GROUPS = {
        "sample_size": _("Sampling"),
        "fb": _("Strength"),
        "e": _("Stiffness"),
        "retest_size": _("Retest"),
        "qualification_mean": _("Qualification"),
        "on_setting_change": _("The grading machine"),
    }

    def __init__(self, data: Any, plan: msr.Plan) -> None:
        self.plan = plan
        sizes = ", ".join(f"{size}: {most}" for size, most in plan.qualification_sizes)
        super().__init__(data, initial=vars(plan) | {"qualification_sizes": sizes})

    def groups(self) -> list[tuple[Any, list[forms.BoundField]]]:
        groups: list[tuple[Any, list[forms.BoundField]]] = []
        for field in self:
            if field.name in self.GROUPS:
                groups.append((self.GROUPS[field.name], []))
            groups[-1][1].append(field)
        return groups

    def clean_qualification_sizes(self) -> tuple[tuple[int, int], ...]:
        parts = self.cleaned_data["qualification_sizes"].split(",")
        found = [re.fullmatch(r"\s*(\d+)\s*:\s*(\d+)\s*", part) for part in parts]
        if not all(found):
            raise forms.ValidationError(gettext("Write it as in 53: 1, 78: 2, 102: 3"))
        return tuple((int(match[1]), int(match[2])) for match in found if match)

    def clean(self) -> None:
        if self.errors:
            return
        values = dict(self.cleaned_data)
        is_given = values["cusum_limit"] is not None
        if not is_given:
            values["cusum_limit"] = 1  # so that the rest is checked before solving
        try:
            plan = replace(self.plan, **values)
            self.plan = plan if is_given else replace(plan, cusum_limit=_solved(plan))
        except InputError as error:
            self.add_error(error.field or "cusum_limit", str(error))


def _solved(plan: msr.Plan) -> int:
    if plan.cusum_reference >= plan.e or plan.cov < Decimal("0.01"):
        raise InputError(gettext("Solving needs a reference under the grade's E, and a real COV."))
    return msr.solve_cusum_limit(plan.e, plan.cusum_reference, plan.cov, plan.sample_size)


class ProposalForm(forms.Form):
    reason = text_area(_("Why the plan changes"))
    after = edition_field()
