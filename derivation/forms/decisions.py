from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from derivation.diagnostics import Check
from derivation.models import Derivation
from ingrade.ui.forms import DayField, text_area


class ReasonForm(forms.Form):
    reason = text_area(_("Reason"))


class OverrideForm(forms.Form):
    checks = forms.TypedMultipleChoiceField(
        coerce=int,
        error_messages={
            "required": _("Choose at least one check."),
            "invalid_choice": _("Someone has overridden one of these meanwhile. Look again."),
        },
    )
    reason = text_area(_("Why the values can stand in spite of the chosen checks"))

    def __init__(self, data: Any, failed: Sequence[Check]) -> None:
        super().__init__(data)
        field: Any = self.fields["checks"]
        field.choices = [(check.number, check.detail) for check in failed]


class ApprovalForm(forms.Form):
    effective_on = DayField(label=_("The values hold from"))
    note = text_area(_("Note"), required=False)

    def __init__(self, data: Any, derivation: Derivation) -> None:
        super().__init__(data)
        if derivation.needs_authority:
            del self.fields["effective_on"]
