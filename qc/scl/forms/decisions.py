from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ingrade.standards import InputError
from ingrade.standards.d5456 import Property
from ingrade.standards.d5456.control.program import DESIGN_VALUES
from ingrade.ui.forms import DayField, text_area
from qc.forms.decisions import CorrectiveActionForm
from qc.scl import wording
from qc.scl.forms.entry import typed
from qc.scl.models import Failure


class LineForm(forms.Form):
    code = forms.CharField(
        label=_("Code"),
        max_length=50,
        help_text=_("Short, and used by imports and the API. It can't be changed."),
    )
    starts_on = DayField(
        label=_("Start here on"),
        help_text=_("Earlier samples are charted and evaluated, but earlier lots are not cleared."),
    )


class FailureActionForm(CorrectiveActionForm):
    def __init__(self, data: Any, failures: Any) -> None:
        super().__init__(data)
        self.fields["failure"] = forms.ModelChoiceField[Failure](
            failures, label=_("The failure"), empty_label=None
        )
        self.order_fields(["failure"])


class DraftForm(forms.Form):
    """With the lower values that the producer may choose (10.6.2.2)."""

    def __init__(self, data: Any, *, si: bool) -> None:
        super().__init__(data)
        self.si = si
        self.chosen: dict[Property, float] = {}
        for measure, name in DESIGN_VALUES.items():
            label = _("Reduce %(name)s to (%(unit)s)")
            self.fields[name.value] = forms.CharField(
                label=label % {"name": name.symbol, "unit": wording.unit_label(measure, si)},
                required=False,
                max_length=30,
            )
        self.fields["reason"] = text_area(_("Reason"), required=False)

    def clean(self) -> None:
        for measure, name in DESIGN_VALUES.items():
            try:
                if reading := typed(self.cleaned_data.get(name, ""), measure, self.si):
                    self.chosen[name] = float(int(reading.base))
            except InputError as error:
                self.add_error(name, str(error))


class SignForm(forms.Form):
    note = text_area(_("The agency's note"), required=False)
