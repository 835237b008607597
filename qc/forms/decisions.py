from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.ui.forms import PlantTimeField, text_area
from qc.actions.plans import Letter
from qc.models import Sample

_LETTER_BYTES = 20_000_000


class CorrectiveActionForm(forms.Form):
    cause = text_area(_("The cause"))
    correction = text_area(_("What was done about it"))
    at = PlantTimeField(label=_("Done at"), required=False, help_text=_("Now, if empty"))


class AgencyForm(forms.Form):
    """A decision of the agency's. Anyone else who records it gives the agency's letter."""

    letter = forms.CharField(label=_("The agency's letter: its reference and date"), max_length=200)
    file = forms.FileField(label=_("A copy of the letter"), help_text=_("Up to 20 MB"))

    def __init__(self, data: Any, files: Any, *, by_letter: bool) -> None:
        super().__init__(data, files if data is not None else None)
        if not by_letter:
            del self.fields["letter"], self.fields["file"]

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > _LETTER_BYTES:
            raise forms.ValidationError(gettext("The file is over 20 MB."))
        return self.cleaned_data["file"]

    def the_letter(self) -> Letter | None:
        if "letter" not in self.fields:
            return None
        file = self.cleaned_data["file"]
        return Letter(self.cleaned_data["letter"], file.name, file.read())


class WitnessForm(AgencyForm):
    note = text_area(_("Note"), required=False)

    def __init__(self, data: Any, files: Any, samples: list[Sample], *, by_letter: bool) -> None:
        super().__init__(data, files, by_letter=by_letter)
        self.samples = {str(sample.uuid): sample for sample in samples}
        self.fields["sample"] = forms.ChoiceField(
            label=_("The sample that the agency saw tested"),
            choices=[(key, f"{s}, {s.get_mode_display()}") for key, s in self.samples.items()],
        )
        self.order_fields(["sample"])
