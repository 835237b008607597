from typing import Any
from uuid import uuid4

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.audit.chain import sha256
from ingrade.standards import InputError
from ingrade.standards.units import Reading
from ingrade.ui.forms import PlantTimeField, text_area, use_zone
from qc.quantities.models import Measurement, Quantity
from qc.quantities.values import (
    MOST_VALUES,
    Entry,
    is_off_scale,
    number_of,
    read_typed,
    usual_range,
)


class ValueField(forms.CharField):
    def __init__(self, label: str, unit: str, **options: Any) -> None:
        widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off", "data-value": ""})
        super().__init__(label=label, max_length=150, widget=widget, **options)
        self.unit = unit

    def clean(self, value: Any) -> Reading | None:
        try:
            return read_typed(super().clean(value), self.unit)
        except InputError as error:
            raise forms.ValidationError(str(error)) from None


class MeasurementForm(forms.Form):
    measured_at = PlantTimeField(
        label=_("Measured at"), required=False, help_text=_("Now, if empty")
    )
    note = forms.CharField(label=_("Note"), required=False, max_length=500)
    key = forms.CharField(widget=forms.HiddenInput, initial=uuid4, max_length=60)
    confirmed = forms.CharField(required=False)

    def __init__(self, data: Any, quantity: Quantity, count: int = 0, **options: Any) -> None:
        super().__init__(data, **options)
        use_zone(self, quantity.plant.zone)
        self.quantity = quantity
        self.doubts: list[str] = []
        if quantity.is_counted:
            values = [
                ValueField(gettext("Failures"), ""),
                ValueField(gettext("Pieces checked"), "", initial=quantity.size),
            ]
        else:
            # A form that was open while the size changed keeps its rows, so that none is dropped.
            sent = [n for n in range(1, MOST_VALUES + 1) if f"value{n}" in self.data]
            values = [
                ValueField(gettext("Value %d") % n, quantity.unit, required=False)
                for n in range(1, max(quantity.size, count, *sent) + 1)
            ]
        self._names = [f"value{n}" for n in range(1, len(values) + 1)]
        self.fields |= dict(zip(self._names, values, strict=True))

    def value_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self._names]

    @property
    def entry(self) -> Entry:
        readings = list(filter(None, (self.cleaned_data[name] for name in self._names)))
        return Entry(readings, self.cleaned_data["measured_at"], self.cleaned_data["note"])

    @property
    def answer(self) -> str:
        """A confirmation holds only for the values that were questioned."""
        return sha256(repr([self.data.get(name) for name in self._names]))[:16]

    def clean(self) -> None:
        if self.errors or self.quantity.is_counted or self.cleaned_data["confirmed"] == self.answer:
            return
        readings, usual = self.entry.readings, usual_range(self.quantity)
        self.doubts = [
            gettext("%(value)s is far from the usual values. Is its decimal mark right?")
            % {"value": reading}
            for reading in readings
            if is_off_scale(number_of(reading, self.quantity.unit), usual)
        ]
        if 0 < len(readings) < self.quantity.size:
            short = gettext("Only %(n)d of the %(size)d values are given.")
            self.doubts.append(short % {"n": len(readings), "size": self.quantity.size})
        if self.doubts:
            raise forms.ValidationError(gettext("Nothing is stored yet. Please check:"))

    def renew_key(self) -> None:
        self.data = {**dict(self.data.items()), "key": str(uuid4())}


class CorrectionForm(MeasurementForm):
    reason = text_area(_("Why it is corrected"))

    def __init__(self, data: Any, old: Measurement) -> None:
        initial = {f"value{n}": text for n, text in enumerate(old.entered, 1)} | {"note": old.note}
        super().__init__(data, old.quantity, len(old.entered), initial=initial)
        self.fields["measured_at"].help_text = gettext("As before, if empty")


class VoidForm(forms.Form):
    reason = text_area(_("Why it is void"))
    whole_import = forms.BooleanField(required=False)

    def __init__(self, data: Any, measurement: Measurement) -> None:
        super().__init__(data)
        if measurement.batch:
            label = gettext("Void everything that was imported with it from %s")
            self.fields["whole_import"].label = label % measurement.batch
        else:
            del self.fields["whole_import"]
