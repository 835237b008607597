from typing import Any

from django import forms

from ingrade.standards import InputError
from ingrade.tables import parse_typed


class MeasureField(forms.CharField):
    """A typed value of a property, in psi or inches. Set `si` to the reader's choice."""

    si = False

    def __init__(self, measures: str, **options: Any) -> None:
        super().__init__(required=False, max_length=40, **options)
        self.measures = measures

    def clean(self, value: Any) -> Any:
        try:
            reading = parse_typed(super().clean(value), self.measures, si=self.si)
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
        return float(reading.base) if reading else None


def use_units(form: forms.BaseForm, si: bool) -> None:
    for field in form.fields.values():
        if isinstance(field, MeasureField):
            field.si = si
