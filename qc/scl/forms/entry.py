"""The form at the test machine."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.standards import InputError, msr
from ingrade.standards.d5456.control import Measure, QaTest
from ingrade.standards.d5456.control.program import DESIGN_VALUES
from ingrade.standards.units import Reading
from ingrade.tables import parse_typed
from ingrade.ui.figures import figure
from ingrade.ui.forms import text_area
from qc.entries import Entry, PieceEntry
from qc.forms.sample import SampleForm
from qc.models import Line, Sample
from qc.quantities.values import read_typed
from qc.scl import wording
from qc.scl.doubts import doubts_about
from qc.scl.program import product_of
from qc.scl.records import tester_of


def typed(text: str, measure: Measure, si: bool) -> Reading | None:
    if measure in DESIGN_VALUES:
        return parse_typed(text, measure, si=si)
    unit = wording.shown_as(measure, si)[0]
    reading = read_typed(text, unit)
    return reading and Reading(Decimal(reading.value), reading.unit or unit)


class EntryForm(SampleForm):
    lots = forms.CharField(
        label=_("Cut from lot"),
        max_length=60,
        widget=forms.TextInput({"list": "recent-lots", "autocomplete": "off"}),
    )
    tested_by = forms.CharField(
        label=_("Tested by"), required=False, max_length=100, help_text=_("You, if empty")
    )

    def __init__(self, data: QueryDict | None, line: Line, **options: Any) -> None:
        super().__init__(data, line, **options)
        self.test = QaTest(self.mode)
        for number in range(1, self.count + 1):
            for measure in self.test.measures:
                attributes = {"inputmode": "decimal", "data-reading": measure.value}
                self._add(f"{measure}_{number}", wording.MEASURES[measure], number, 60, attributes)
            self._add(f"note_{number}", _("Note"), number, 500, {"tabindex": "-1"})

    def _add(self, name: str, label: object, number: int, most: int, more: dict[str, str]) -> None:
        named = gettext("%(what)s, piece %(n)d") % {"what": label, "n": number}
        widget = forms.TextInput({"aria-label": named, "autocomplete": "off", **more})
        self.fields[name] = forms.CharField(required=False, max_length=most, widget=widget)

    def headings(self) -> list[str]:
        return [wording.heading(measure, self.si) for measure in self.test.measures]

    def specimens(self) -> str:
        """Smaller ones test stronger, so the control level holds for one size only."""
        name = DESIGN_VALUES.get(self.test.measures[0])
        values = name and product_of(self.line).values_at()
        if not (name and values):
            return ""
        size = figure(values.values[name].specimen_size, "length", self.si)
        if name.sized_by == "depth":
            return gettext("The limits are for specimens %s deep.") % size
        return gettext("The limits are for specimens of %s between the grips.") % size

    def rows(self) -> Iterator[dict[str, Any]]:
        for number in range(1, self.count + 1):
            cells = [self[f"{name}_{number}"] for name in (*self.test.measures, "note")]
            errors = [error for cell in cells for error in cell.errors]
            yield {"number": number, "cells": cells, "errors": errors}

    def _doubts(self, entry: Entry) -> list[str]:
        return doubts_about(entry, self.line, si=self.si)

    def _entry(self, pieces: list[PieceEntry]) -> Entry:
        while pieces and pieces[-1] == PieceEntry():
            pieces.pop()
        return replace(super()._entry(pieces), tested_by=self.cleaned_data["tested_by"])

    def _piece(self, number: int) -> PieceEntry:
        readings = {}
        for measure in self.test.measures:
            field = f"{measure}_{number}"
            try:
                if reading := typed(self.cleaned_data.get(field, ""), measure, self.si):
                    readings[measure.value] = reading
            except InputError as error:
                self.add_error(field, str(error))
        return PieceEntry(readings, note=self.cleaned_data.get(f"note_{number}", ""))


def _as_typed(reading: Reading, measure: Measure, si: bool) -> str:
    """Without its unit, where typing it so gives the very same reading."""
    bare = f"{reading.value:f}"
    try:
        return bare if typed(bare, measure, si) == reading else str(reading)
    except InputError:
        return str(reading)


class CorrectionForm(EntryForm):
    """The entry form, filled in. What the user leaves alone stays exactly as it was stored."""

    reason = text_area(_("Reason for the correction"))

    def __init__(self, data: QueryDict | None, sample: Sample, *, least: int, si: bool) -> None:
        self.sample, self.pieces = sample, list(sample.pieces.all())
        initial = {name: getattr(sample, name) for name in ("tested_at", "label", "note")}
        initial |= {"lots": sample.lots[0], "tested_by": tester_of(sample)}
        for number, piece in enumerate(self.pieces, 1):
            initial[f"note_{number}"] = piece.note
            for name, reading in piece.readings.items():
                initial[f"{name}_{number}"] = _as_typed(reading, Measure(name), si)
        super().__init__(
            data,
            sample.line,
            purpose=msr.Purpose(sample.purpose),
            mode=sample.mode,
            count=max(len(self.pieces), least),
            si=si,
            initial=initial,
        )
        self.fields["tested_at"].required = True

    def _entry(self, pieces: list[PieceEntry]) -> Entry:
        for place, (piece, was) in enumerate(zip(pieces, self.pieces, strict=False)):
            pieces[place] = replace(piece, label=was.label)
        entry, at = super()._entry(pieces), self.sample.tested_at
        # The form shows minutes; dropping the seconds could change the order of samples.
        if entry.tested_at == at.replace(second=0, microsecond=0):
            return replace(entry, tested_at=at, shift=self.sample.shift)
        return entry
