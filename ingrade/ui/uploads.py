"""Uploading a table, with the same options that the commands have."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ingrade.tables import ReadOptions, limits
from ingrade.tables.cli import options_from

_AS_FOUND = ("", _("As the file shows"))


class TableField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> Any:
        file = super().clean(data, initial)
        if file and (file.size or 0) > limits.FILE_BYTES:
            raise forms.ValidationError(str(limits.too_large()))
        return file


class ReadOptionsForm(forms.Form):
    """Shown by ui/read_options.html, beside the form that takes the file."""

    prefix = "read"

    column = forms.CharField(
        label=_("Column"),
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("One a line: our name, the file's header and a unit, as in mor=MOR:ksi"),
    )
    where = forms.CharField(
        label=_("Where"),
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("One a line: keep only these rows, as in Group=R100"),
    )
    sheet = forms.CharField(label=_("Sheet"), required=False)
    decimal = forms.ChoiceField(
        label=_("Decimal mark"),
        required=False,
        choices=[_AS_FOUND, ("point", _("Point: 1.85")), ("comma", _("Comma: 1,85"))],
    )
    date_order = forms.ChoiceField(
        label=_("Date order"),
        required=False,
        choices=[
            _AS_FOUND,
            ("mdy", _("Month first")),
            ("dmy", _("Day first")),
            ("ymd", _("Year first")),
        ],
    )
    repeated_time = forms.ChoiceField(
        label=_("Repeated time, when the clocks go back"),
        required=False,
        choices=[_AS_FOUND, ("first", _("The first")), ("second", _("The second"))],
    )
    encoding = forms.CharField(label=_("Encoding"), required=False)

    def options(self) -> ReadOptions:
        return options_from(self.cleaned_data)
