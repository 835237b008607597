"""The form at the proof tester."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.standards import InputError, msr
from ingrade.tables import parse_typed
from qc.doubts import doubts_about
from qc.entries import Entry, PieceEntry
from qc.forms.sample import SampleForm
from qc.models import Line

# Reading: (the property that it is typed as, its label).
READINGS = {
    "moe": ("moe", _("E")),
    "test_load": ("load", _("Load for E")),
    "deflection": ("deflection", _("Deflection")),
    "load": ("load", _("Highest load")),
    "moisture": ("moisture", _("Moisture")),
}


class EntryForm(SampleForm):
    mode: msr.Mode

    def __init__(
        self,
        data: QueryDict | None,
        line: Line,
        *,
        purpose: msr.Purpose,
        mode: msr.Mode,
        count: int,
        si: bool,
        **options: Any,
    ) -> None:
        super().__init__(data, line, purpose=purpose, mode=mode, count=count, si=si, **options)
        self.plan = line.plan_version().plan
        for number in range(1, count + 1):
            self._add_piece(number)

    def _add_piece(self, number: int) -> None:
        def named(label: object) -> dict[str, str]:
            name = gettext("%(what)s, piece %(n)d") % {"what": label, "n": number}
            return {"aria-label": name, "autocomplete": "off"}

        for name, (_property, label) in READINGS.items():
            widget = forms.TextInput(named(label) | {"inputmode": "decimal", "data-reading": name})
            self.fields[f"{name}_{number}"] = forms.CharField(
                required=False, max_length=60, widget=widget
            )
        self.fields[f"broke_{number}"] = forms.BooleanField(
            required=False, widget=forms.CheckboxInput(named(_("Broke")) | {"data-broke": ""})
        )
        self.fields[f"note_{number}"] = forms.CharField(
            required=False, max_length=500, widget=forms.TextInput(named(_("Failure note")))
        )

    def rows(self) -> Iterator[dict[str, Any]]:
        for number in range(1, self.count + 1):
            row: dict[str, Any] = {n: self[f"{n}_{number}"] for n in (*READINGS, "broke", "note")}
            errors = [error for field in row.values() for error in field.errors]
            yield row | {"number": number, "errors": errors}

    def _doubts(self, entry: Entry) -> list[str]:
        plan = self.line.version_at(entry.tested_at).plan
        return doubts_about(entry, self.line, plan, si=self.si)

    def _piece(self, number: int) -> PieceEntry:
        readings = {}
        for name, (prop, _label) in READINGS.items():
            field = f"{name}_{number}"
            try:
                if reading := parse_typed(self.cleaned_data.get(field, ""), prop, si=self.si):
                    readings[name] = reading
            except InputError as error:
                self.add_error(field, str(error))
        if ("test_load" in readings) != ("deflection" in readings) and not self.errors:
            missing = "deflection" if "test_load" in readings else "test_load"
            self.add_error(
                f"{missing}_{number}", gettext("E needs both a load and its deflection.")
            )
        broke = self.cleaned_data[f"broke_{number}"]
        # An empty row is a piece that wasn't tested, not one that carried the load.
        was_tested = broke or readings.keys() - {"moisture"}
        note = self.cleaned_data.get(f"note_{number}", "")
        return PieceEntry(readings, broke if was_tested else None, note=note)
