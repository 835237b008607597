import re
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import User
from ingrade.ui.forms import PlantTimeField, edition_field, offer, text_area
from qc.actions.machines import SCHEDULE
from qc.models import Check, Line, Machine
from qc.permissions import SET_UP_LINE

_NUMBER = re.compile(r"\d{1,9}(\.\d{1,6})?|\.\d{1,6}")


def _when(label: Any) -> PlantTimeField:
    return PlantTimeField(label=label, required=False, help_text=_("Now, if empty"))


class NumbersField(forms.CharField):
    """Numbers in the machine's own unit. A comma could mean three things, so it is refused."""

    def __init__(self, *, many: bool, **options: Any) -> None:
        self.many = many
        widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})
        super().__init__(max_length=2000, widget=widget, **options)

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        words = text.split() if self.many else [text] if text else []
        if not all(_NUMBER.fullmatch(word) for word in words):
            raise forms.ValidationError(gettext("Type a number as 1.85 or 1850, with no comma."))
        numbers = [Decimal(word) for word in words]
        return numbers if self.many else next(iter(numbers), None)


class MachineForm(forms.ModelForm[Machine]):
    seen = edition_field()

    class Meta:
        model = Machine
        fields = ["plant", *SCHEDULE]
        help_texts = {
            "bar_tolerance": _("The defaults are InGrade's own. Use those of the agency or maker."),
            "bar_hours": _("Empty: no schedule"),
            "lab_days": _("Empty: no schedule"),
        }

    def __init__(self, data: Any, user: User, machine: Machine | None) -> None:
        super().__init__(
            data, instance=machine, initial={"seen": machine.edition if machine else 0}
        )
        offer(self, "plant", SET_UP_LINE.plants(user))
        self.fields["plant"].disabled = machine is not None


class _LinesField(forms.ModelMultipleChoiceField[Line]):
    def label_from_instance(self, line: Line) -> str:
        return f"{line.product} ({line.code})"


class RunForm(forms.Form):
    lines = _LinesField(
        Line.objects.none(), label=_("The grades being made"), widget=forms.CheckboxSelectMultiple
    )
    at = _when(_("Started at"))

    def __init__(self, data: Any, machine: Machine) -> None:
        super().__init__(data)
        offer(
            self, "lines", machine.lines.select_related("grade").order_by("species", "size", "code")
        )


class EndRunForm(forms.Form):
    at = _when(_("Ended at"))


class SettingForm(forms.Form):
    name = forms.CharField(
        label=_("Setting"), max_length=80, widget=forms.TextInput({"list": "settings"})
    )
    before = NumbersField(
        many=False,
        label=_("Value before"),
        required=False,
        help_text=_("Empty: the last on record or, for a new name, no change"),
    )
    after = NumbersField(many=False, label=_("New value"))
    at = _when(_("Changed at"))
    reason = text_area(_("Reason"))


class CalibrationForm(forms.Form):
    kind = forms.TypedChoiceField(label=_("Check"), choices=Check, coerce=Check)
    reference = NumbersField(
        many=True,
        label=_("Reference"),
        help_text=_(
            "The bar's known value, or the lab tester's E of each piece, with spaces between"
        ),
    )
    readings = NumbersField(
        many=True, label=_("The grader's reading"), help_text=_("In the same order and unit")
    )
    at = _when(_("Done at"))
    note = text_area(_("Note"), required=False)
