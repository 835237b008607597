"""A page's choices of column and unit, and its answers, as the options that a command takes."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ingrade.standards import InputError
from ingrade.tables import ReadOptions
from ingrade.tables.cli import options_from
from ingrade.tables.options import CHOICES

_AS_FOUND = ("", _("As the file shows"))
_ANSWER = "answer-"


def named_columns(options: ReadOptions) -> dict[str, tuple[str, str]]:
    """Each `ours=theirs:unit` as ours, and the header and unit, either of which may be empty."""
    found = {}
    for text in options.columns:
        name, _equals, theirs = text.partition("=")
        header, colon, unit = theirs.rpartition(":")
        found[name.strip()] = (header.strip(), unit.strip()) if colon else (theirs.strip(), "")
    return found


def with_columns(options: ReadOptions, named: Mapping[str, tuple[str, str]]) -> ReadOptions:
    texts = [
        f"{name}={header}{f':{unit}' if unit or ':' in header else ''}"
        for name, (header, unit) in sorted(named.items())
        if header or unit
    ]
    return replace(options, columns=tuple(texts))


def comparable(options: ReadOptions) -> dict[str, Any]:
    said = asdict(with_columns(options, named_columns(options)))
    return said | {"where": tuple(options.where)}


class OptionsForm(forms.Form):
    """Beside its fields, a page sends `read-header-NAME`, `read-unit-NAME` and `answer-OPTION`."""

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
        label=_("A time that came twice"),
        required=False,
        choices=[_AS_FOUND, ("first", _("The first")), ("second", _("The second"))],
    )
    time_zone = forms.CharField(
        label=_("Time zone"), required=False, help_text=_("If not the plant's")
    )
    encoding = forms.CharField(label=_("Encoding"), required=False, help_text=_("As in cp1250"))

    @classmethod
    def showing(cls, options: ReadOptions, mapped: set[str]) -> "OptionsForm":
        """The columns in `mapped` have controls of their own."""
        others = [text for text in options.columns if text.partition("=")[0].strip() not in mapped]
        lines = {"column": "\n".join(others), "where": "\n".join(options.where)}
        return cls(initial=asdict(options) | lines)

    def clean(self) -> None:
        sent = {key: str(value).replace("\0", "")[:300] for key, value in self.data.items()}
        chosen = {
            key.removeprefix("read-"): v for key, v in sent.items() if key.startswith("read-")
        }
        answers = {
            k.removeprefix(_ANSWER): v for k, v in sent.items() if k.startswith(_ANSWER) and v
        }
        general = {name: answers[name] for name in ("sheet", *CHOICES) if name in answers}
        try:
            options = options_from(self.cleaned_data | general)
        except InputError as error:
            self.add_error(error.field if error.field in self.fields else None, str(error))
            return
        if malformed := [text for text in options.columns if "=" not in text.strip("=")]:
            self.add_error("column", _("Write %r as in mor=MOR:ksi.") % malformed[0][:40])
        named = named_columns(options)
        for key, value in (chosen | answers).items():
            part, _dash, name = key.partition("-")
            if value and part in ("header", "unit"):
                header, unit = named.get(name, ("", ""))
                named[name] = (value, unit) if part == "header" else (header, value)
        self.options = with_columns(options, named)
