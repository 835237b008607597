"""What every form for a sample has, whatever its pieces' columns."""

import re
from typing import Any
from uuid import uuid4

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.audit.chain import sha256
from ingrade.standards import InputError, msr
from ingrade.ui.forms import PlantTimeField, use_zone
from qc.entries import PIECE_FIELD, Entry, PieceEntry, checked
from qc.models import Line


class SampleForm(forms.Form):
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
        mode: str,
        count: int,
        si: bool,
        **options: Any,
    ) -> None:
        super().__init__(None if data is None else data.copy(), **options)
        self.line, self.purpose, self.mode, self.count, self.si = line, purpose, mode, count, si
        self.doubts: list[str] = []
        use_zone(self, line.plant.zone)
        self.fields["tested_at"].widget.attrs["placeholder"] = _("Now")

    def _piece(self, number: int) -> PieceEntry:
        raise NotImplementedError

    def _doubts(self, entry: Entry) -> list[str]:
        """What to ask about before the sample is stored."""
        raise NotImplementedError

    def clean(self) -> None:
        pieces = [self._piece(number) for number in range(1, self.count + 1)]
        if self.errors:
            return
        self.entry = self._entry(pieces)
        try:
            stored = checked(self.entry, self.line, self.line.version_at(self.entry.tested_at))
        except InputError as error:
            self.add_error(self._field_of(error), str(error))
            return
        doubts = self._doubts(stored)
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

    def _field_of(self, error: InputError) -> str | None:
        name = error.field
        if name and (in_piece := PIECE_FIELD.fullmatch(name)):
            name = f"{in_piece[2]}_{int(in_piece[1]) + 1}"
        return name if name in self.fields else None
