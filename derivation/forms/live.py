"""Forms that are calculated as they are typed, in the reader's units."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from ingrade.standards.units import BASE_UNITS, from_base, to_base
from ingrade.tables.spelling import dimension_of, parse_number
from ingrade.ui import figures

_OTHER_UNITS = {"temperature": ("°F", "°C"), "percent": ("%", "%"), "number": ("", "")}
_NUMBER = r"-?[0-9](?:[0-9,.]*[0-9])?(?:e[-+][0-9]+)?"
_MEASURES = re.compile(rf"(?:{_NUMBER} to )?{_NUMBER} (in\.|psi)(?:, not {_NUMBER})?")


def in_si(message: str) -> str:
    """The library words its refusals in inches and psi, which an SI reader didn't type."""

    def measures(found: re.Match[str]) -> str:
        unit = "MPa" if found[1] == "psi" else "mm"

        def one(number: re.Match[str]) -> str:
            # Five digits, since the message has been rounded to six.
            return f"{from_base(float(number[0].replace(',', '')), unit):,.5g}"

        return re.sub(_NUMBER, one, found[0]).replace(found[1], unit)

    return _MEASURES.sub(measures, message)


class MeasureField(forms.Field):
    """A number in the reader's unit, or with its own: `2 1/8`, `54 mm`. It gives psi, in. or °F.

    `kind` is one of `ingrade.ui.figures`, or temperature, percent or number.
    """

    def __init__(self, kind: str, label: StrOrPromise, **options: Any) -> None:
        self.kind, self.si = kind, False
        super().__init__(label=label, widget=forms.TextInput({"autocomplete": "off"}), **options)

    @property
    def unit(self) -> str:
        other = _OTHER_UNITS.get(self.kind)
        return other[self.si] if other else figures.unit_of(self.kind, self.si)

    def use_units(self, si: bool) -> None:
        self.si = si
        if shown := self.unit if self.kind in _OTHER_UNITS else figures.unit_label(self.kind, si):
            self.label = f"{self.label} ({shown})"

    def to_python(self, value: Any) -> float | None:
        if not (text := (value or "").strip()):
            return None
        number = parse_number(text)
        if number is None:
            raise ValidationError(_("This isn't a number."))
        if number.unit and dimension_of(number.unit) != dimension_of(self.unit):
            raise ValidationError(_("This can't be in %s.") % number.unit)
        unit = number.unit or self.unit
        # Only in psi is 1,650 surely a thousand and more; elsewhere it may be 1.650.
        if number.ambiguous and "," in text and unit != BASE_UNITS["stress"]:
            raise ValidationError(_("Type this with a point, or with no comma."))
        typed = Decimal(number.digits("point"))
        is_in_psi = unit == "Mpsi" and not number.unit and typed >= 10_000
        return float(to_base(typed, "psi" if is_in_psi else unit))

    def prepare_value(self, value: Any) -> Any:
        return f"{from_base(value, self.unit):.10g}" if isinstance(value, int | float) else value


class LiveForm(forms.Form):
    """Its fields come in `groups`. Those that `unused` names are hidden, and ignored."""

    groups: Sequence[tuple[StrOrPromise, Sequence[str]]] = ()

    def __init__(self, data: Mapping[str, Any] | None, *, si: bool, **options: Any) -> None:
        super().__init__(data, **options)
        self.si = si
        for field in self.fields.values():
            if isinstance(field, MeasureField):
                field.use_units(si)

    def fill(self, values: Mapping[str, Any]) -> None:
        """As if these had been typed, so that a page opens already calculated."""
        self.is_bound = True
        self.data = {
            name: field.prepare_value(values.get(name, field.initial))
            for name, field in self.fields.items()
        }

    def add_error(self, field: str | None, error: Any) -> None:
        super().add_error(field, in_si(error) if self.si and isinstance(error, str) else error)

    def unused(self) -> set[str]:
        return set()

    def clean(self) -> dict[str, Any]:
        for name in self.unused():
            self.errors.pop(name, None)
            self.cleaned_data[name] = None
        return self.cleaned_data

    def grouped(self) -> Iterator[tuple[StrOrPromise, list[forms.BoundField]]]:
        return ((legend, [self[name] for name in names]) for legend, names in self.groups)
