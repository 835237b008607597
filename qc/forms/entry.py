"""The form at the proof tester."""

import re
from collections.abc import Iterator
from typing import Any
from uuid import uuid4

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.audit.chain import sha256
from ingrade.standards import InputError, msr
from ingrade.tables import parse_typed
from ingrade.ui.forms import PlantTimeField, use_zone
from qc.doubts import doubts_about
from qc.entries import Entry, PieceEntry, checked
from qc.models import Line

# Reading: (the property that it is typed as, its label).
READINGS = {
    "moe": ("moe", _("E")),
    "test_load": ("load", _("Load for E")),
    "deflection": ("deflection", _("Deflection")),
    "load": ("load", _("Highest load")),
    "moisture": ("moisture", _("Moisture")),
}
_PIECE_FIELD = re.compile(r"pieces\[(\d+)\]\.(\w+)")


class EntryForm(forms.Form):
    tested_at = PlantTimeField(label=_("Tested at"), required=False)
    lots = forms.CharField(label=_("Lots"), required=False, help_text=_("Separated by commas"))
    label = forms.CharField(label=_("Sample label"), required=False, max_length=60)
    note = forms.CharField(label=_("Note"), required=False, max_length=4000)
    key = forms.CharField(widget=forms.HiddenInput, initial=uuid4, max_length=60)
    confirmed = forms.CharField(required=False)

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
        super().__init__(None if data is None else data.copy(), **options)
        self.line, self.purpose, self.mode, self.count, self.si = line, purpose, mode, count, si
        self.plan = line.plan_version().plan
        self.doubts: list[str] = []
        use_zone(self, line.plant.zone)
        self.fields["tested_at"].widget.attrs["placeholder"] = _("Now")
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

    def clean(self) -> None:
        pieces = [self._piece(number) for number in range(1, self.count + 1)]
        if self.errors:
            return
        self.entry = self._entry(pieces)
        plan = self.line.plan_at(self.entry.tested_at)
        try:
            stored = checked(self.entry, self.line, plan)
        except InputError as error:
            self.add_error(self._field_of(error), str(error))
            return
        doubts = doubts_about(stored, self.line, plan, si=self.si)
        # The answer is tied to the questions, so that it can't cover a later slip.
        self.answer = sha256("\n".join(doubts))
        if doubts and self.cleaned_data["confirmed"] != self.answer:
            self.doubts = doubts
            self.add_error(None, gettext("Not stored yet. Check this first:"))

    def renew_key(self) -> None:
        """After the key turned out to be used, so that the values can be stored as a new sample."""
        assert isinstance(self.data, QueryDict)
        self.data["key"] = str(uuid4())

    def _entry(self, pieces: list[PieceEntry]) -> Entry:
        values = self.cleaned_data
        return Entry(
            pieces=pieces,
            tested_at=values["tested_at"],
            purpose=self.purpose,
            mode=self.mode,
            label=values["label"],
            lots=[lot.strip() for lot in re.split("[,;]", values["lots"]) if lot.strip()],
            note=values["note"],
        )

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

    def _field_of(self, error: InputError) -> str | None:
        name = error.field
        if name and (in_piece := _PIECE_FIELD.fullmatch(name)):
            name = f"{in_piece[2]}_{int(in_piece[1]) + 1}"
        return name if name in self.fields else None
