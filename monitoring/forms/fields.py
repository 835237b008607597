from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from derivation.models.data_sets import LOADINGS, METERS
from ingrade.standards import InputError
from ingrade.standards.d1990 import Grade, Loading, Target
from ingrade.standards.d1990.allowable import published_size
from ingrade.standards.d1990.names import DESIGN_NAMES
from ingrade.standards.units import to_base
from ingrade.tables import ReadOptions, parse_typed
from ingrade.ui.figures import unit_label, unit_of
from ingrade.ui.uploads import TableField
from monitoring.actions.uploads import Upload
from monitoring.figures import kind_of

GRADES = [(grade.value, grade.value) for grade in Grade]
SIZES = [(f"{t}x{w}",) * 2 for t in (2, 3, 4) for w in (3, 4, 5, 6, 8, 10, 12, 14, 16) if w >= t]


def count_field(label: StrOrPromise, help_text: StrOrPromise = "", **options: Any) -> forms.Field:
    options.setdefault("required", False)
    return forms.IntegerField(label=label, help_text=help_text, min_value=1, **options)


def ticks(label: StrOrPromise, choices: Any = (), **options: Any) -> forms.MultipleChoiceField:
    widget = forms.CheckboxSelectMultiple({"class": "ticks"})
    return forms.MultipleChoiceField(label=label, choices=choices, widget=widget, **options)


def offer(field: forms.Field, cells: list[str]) -> None:
    assert isinstance(field, forms.ChoiceField)
    field.choices = [(cell, cell) for cell in dict.fromkeys(cells)]


class Grouped(forms.Form):
    """`groups` names the fields that a template lays out together."""

    groups: dict[str, tuple[str, ...]] = {}
    si = False

    @property
    def grouped(self) -> dict[str, Any]:
        return {
            group: [self[name] for name in names if name in self.fields]
            for group, names in self.groups.items()
        }


class TestsForm(Grouped):
    """A file of test results, and how the tests were run."""

    file = TableField(label=_("File of test results"), required=False)
    span = forms.CharField(
        label=_("Span or gauge length"), required=False, help_text=_("If the file has none")
    )
    test_method = forms.CharField(
        label=_("Test method"), required=False, max_length=200, help_text=_("Such as ASTM D4761")
    )
    loading = forms.ChoiceField(label=_("Bending load"), choices=LOADINGS, required=False)
    meter = forms.ChoiceField(label=_("Moisture content"), choices=METERS, required=False)

    def clean_span(self) -> float | None:
        try:
            reading = parse_typed(self.cleaned_data["span"], "span", si=self.si)
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
        return float(reading.base) if reading else None

    def upload(self, options: ReadOptions) -> Upload:
        given = self.cleaned_data
        named = ("grade", "size", "span", "test_method", "meter", "tested_on")
        return Upload(
            given["file"].read(),
            given["file"].name,
            options,
            loading=given["loading"] or Loading.THIRD_POINT,
            **{name: given[name] for name in named if given.get(name)},
        )


class ValuesForm(Grouped):
    """Design values that were published elsewhere, for the form's `grade` and `size`."""

    fb = forms.FloatField(required=False)
    ft = forms.FloatField(required=False)
    fc = forms.FloatField(required=False)
    e = forms.FloatField(required=False)
    stated_for = forms.ChoiceField(
        label=_("These values are"),
        required=False,
        choices=[("size", _("For this size")), ("base", _("Base values, before the size factor"))],
    )

    def label_values(self) -> None:
        for name in DESIGN_NAMES.values():
            self.fields[name].label = f"{name.capitalize()}, {unit_label(kind_of(name), self.si)}"

    def published(self) -> dict[str, float]:
        given, values = self.cleaned_data, {}
        grade = Grade(given["grade"])
        size = published_size(grade) if given["stated_for"] == "base" else given["size"]
        for name, design in DESIGN_NAMES.items():
            if (value := given[design]) is not None:
                unit = "psi" if value >= 100_000 else unit_of(kind_of(name), self.si)
                values[str(Target(grade, size, name))] = round(float(to_base(value, unit)), 1)
        return values
