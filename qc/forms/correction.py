from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from ingrade.standards import msr
from ingrade.standards.units import Reading
from ingrade.tables import parse_typed
from ingrade.ui.forms import text_area
from qc.entries import Entry, PieceEntry
from qc.forms.entry import READINGS, EntryForm
from qc.models import Piece, Sample


class ReasonForm(forms.Form):
    reason = text_area(_("Reason"))


def as_typed(reading: Reading, prop: str, si: bool) -> str:
    """Without its unit, where typing it so gives the very same reading."""
    bare = f"{reading.value:f}"
    try:
        return bare if parse_typed(bare, prop, si=si) == reading else str(reading)
    except ValueError:
        return str(reading)


def _shown(piece: Piece) -> dict[str, Reading]:
    """A file's `load` beside a deflection is what the form calls the load for E."""
    readings = piece.readings
    if "deflection" in readings and "test_load" not in readings and "load" in readings:
        readings["test_load"] = readings.pop("load")
    return readings


class CorrectionForm(EntryForm):
    """The entry form, filled in. What the user leaves alone stays exactly as it was stored."""

    reason = text_area(_("Reason for the correction"))

    def __init__(self, data: QueryDict | None, sample: Sample, *, least: int, si: bool) -> None:
        self.sample = sample
        self.pieces = list(sample.pieces.all())
        initial: dict[str, Any] = {
            "tested_at": sample.tested_at,
            "lots": ", ".join(sample.lots),
            "label": sample.label,
            "note": sample.note,
        }
        for number, piece in enumerate(self.pieces, 1):
            initial |= {f"broke_{number}": bool(piece.broke), f"note_{number}": piece.note}
            for name, reading in _shown(piece).items():
                if name in READINGS:
                    initial[f"{name}_{number}"] = as_typed(reading, READINGS[name][0], si)
        super().__init__(
            data,
            sample.line,
            purpose=msr.Purpose(sample.purpose),
            mode=msr.Mode(sample.mode),
            count=max(len(self.pieces), least),
            si=si,
            initial=initial,
        )
        self.fields["tested_at"].required = True

    def _entry(self, pieces: list[PieceEntry]) -> Entry:
        while len(pieces) > len(self.pieces) and pieces[-1] == PieceEntry():
            pieces.pop()
        was = self.sample
        entry = replace(super()._entry(pieces), tested_by=was.tested_by)
        if self.cleaned_data["lots"] == self.initial["lots"]:
            entry = replace(entry, lots=was.lots)
        # The form shows minutes; dropping the seconds could change the order of samples.
        if entry.tested_at == was.tested_at.replace(second=0, microsecond=0):
            entry = replace(entry, tested_at=was.tested_at, shift=was.shift)
        return entry

    def _piece(self, number: int) -> PieceEntry:
        typed = super()._piece(number)
        if number > len(self.pieces):
            return typed
        was = self.pieces[number - 1]
        unseen = {name: value for name, value in was.readings.items() if name not in READINGS}
        broke = typed.broke
        if not broke and ((was.broke is None and was.entered) or unseen.keys() & {"mor", "uts"}):
            broke = None if was.broke is None else False  # an empty box claims no proof load
        return PieceEntry({**unseen, **typed.readings}, broke, was.label, typed.note)
