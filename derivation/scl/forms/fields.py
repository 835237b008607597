"""Figures typed in the user's units."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from ingrade.standards import InputError
from ingrade.standards.units import to_base
from ingrade.tables import parse_typed
from ingrade.tables.spelling import dimension_of, parse_number
from ingrade.ui import figures

_BOUNDS = {"stress": (20, 500_000), "length": (0.1, 2400), "temperature": (-40, 250)}


class FigureField(forms.CharField):
    """Cleans to psi, inches or °F. `kind` is moe, stress, length or temperature."""

    def __init__(
        self,
        label: str,
        kind: str,
        si: bool,
        bounds: tuple[float, float] | None = None,
        **options: Any,
    ) -> None:
        self.kind, self.si, self.bounds = kind, si, bounds or _BOUNDS.get(kind, (0, 0))
        if kind == "temperature":
            self.unit = shown = "°C" if si else "°F"
        else:
            self.unit, shown = figures.unit_of(kind, si), figures.unit_label(kind, si)
        widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})
        super().__init__(label=f"{label} ({shown})", max_length=30, widget=widget, **options)

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, int | float):
            return f"{figures.converted(value, self.kind, self.si):.7g}"
        return value

    def clean(self, value: Any) -> float | None:
        if not (text := super().clean(value)):
            return None
        # Left as offered, it is the figure offered, whatever rounding its SI form took.
        if self.initial is not None and text == self.prepare_value(self.initial):
            return float(self.initial)
        if self.kind != "moe":
            return self._read(text)
        try:
            reading = parse_typed(text, "moe", si=self.si)
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
        return float(reading.base) if reading else None

    def _read(self, text: str) -> float:
        number = parse_number(text)
        if number is None or (number.unit and dimension_of(number.unit) != self.kind):
            raise forms.ValidationError(_("Type a number, in %s or with its unit.") % self.unit)
        marks = ("point", "comma") if number.ambiguous and "," in text else ("point",)
        unit, (low, high) = number.unit or self.unit, self.bounds
        meant = [to_base(Decimal(number.digits(mark)), unit) for mark in marks]
        fitting = [value for value in meant if low <= value <= high]
        if len(fitting) > 1:
            raise forms.ValidationError(_("This can be read two ways. Type it without the comma."))
        if not fitting:
            raise forms.ValidationError(_("This is implausible in %s. Check the unit.") % unit)
        return float(fitting[0])


def value_field(label: str, name: str, si: bool, **options: Any) -> FigureField:
    """A design value, whose scale depends on the property."""
    if name in ("e", "e_flat"):
        return FigureField(label, "moe", si, **options)
    scales = {"g": (10_000, 500_000), "fs": (20, 2000), "fv_lx": (20, 2000), "fv_ly": (20, 2000)}
    return FigureField(label, "stress", si, scales.get(name, (100, 15_000)), **options)
