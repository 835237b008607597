from datetime import datetime, time
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Plant, User
from ingrade.ui.forms import DayField, edition_field, offer
from qc.actions.lines import Certificate
from qc.models import Grade, Line, Machine
from qc.permissions import SET_UP_LINE

_SIZES = [f"2x{width}" for width in (3, 4, 6, 8, 10, 12)] + ["1x4", "1x6", "3x4", "3x6", "4x4"]


class GradeForm(forms.ModelForm[Grade]):
    class Meta:
        model = Grade
        fields = ["name", "system", "fb", "e", "ft", "fc"]
        help_texts = {"name": _("As on the stamp, such as 2250f-1.7E"), "e": _("Such as 1700000")}


class LineForm(forms.ModelForm[Line]):
    size = forms.ChoiceField(label=_("Size"), choices=[(s, s) for s in _SIZES], initial="2x4")
    machine = forms.ModelChoiceField(
        Machine.objects.none(),
        label=_("Grading machine"),
        required=False,
        empty_label=_("The plant's only machine"),
    )
    field_order = ["plant", "machine"]

    class Meta:
        model = Line
        fields = ["plant", "code", "grade", "size", "species", "gauge"]
        help_texts = {"code": _("Short, and used by imports and the API. It can't be changed.")}

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data)
        plants = SET_UP_LINE.plants(user)
        offer(self, "plant", plants)
        offer(self, "machine", Machine.objects.filter(plant__in=plants))

    def line(self) -> Line:
        if machine := self.cleaned_data["machine"]:
            self.instance.machine = machine
        return self.instance


class LineChangeForm(forms.ModelForm[Line]):
    seen = edition_field()

    class Meta:
        model = Line
        fields = ["species", "gauge"]


def _count(label: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, initial=0, min_value=0, max_value=10**7)


class CertificateForm(forms.Form):
    reference = forms.CharField(label=_("Certificate number"), max_length=200)
    at = DayField(
        label=_("Start here on"),
        required=False,
        help_text=_(
            "Today if empty. Give the sums as they stood at the start of that day. "
            "Earlier samples are charted, and hold nothing."
        ),
    )
    cusum = _count(_("CUSUM of mean E (psi)"))
    low_run = _count(_("Samples running with a low piece"))
    bending_run = _count(_("Samples running with a bending break"))
    tension_run = _count(_("Samples running with a tension break"))

    def certificate(self, plant: Plant) -> Certificate:
        values = {name: self.cleaned_data[name] for name in CertificateForm.base_fields}
        day = values["at"] or plant.day_of(timezone.now())
        values["at"] = datetime.combine(day, time(), plant.zone)
        return Certificate(**values)


class StartForm(CertificateForm):
    start = forms.ChoiceField(
        label=_("How it starts"),
        widget=forms.RadioSelect,
        initial="certified",
        choices=[
            ("certified", _("It is already certified")),
            ("new", _("It is a new grade, which must qualify before the agency")),
        ],
    )
    approved = forms.BooleanField(
        label=_("The agency has approved InGrade's default plan for it"),
        required=False,
        help_text=_(
            "That plan's limits are InGrade's own, and may differ from your agency's. Otherwise, "
            "enter the agency's on the line's Plan page. Nothing may ship until a plan is approved."
        ),
    )
    field_order = ["start", "reference", "approved"]

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        self.fields["reference"].required = False

    def clean(self) -> None:
        if self.cleaned_data.get("start") == "certified" and not self.cleaned_data.get("reference"):
            self.add_error("reference", gettext("A certified line needs its certificate's number."))
