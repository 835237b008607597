"""What the API takes: psi, pounds and inches."""

from datetime import datetime
from decimal import Decimal
from typing import Annotated

from django.utils.translation import gettext as _
from ninja import Schema
from pydantic import BeforeValidator, ConfigDict, Field, StrictBool

from ingrade.standards import InputError, msr
from ingrade.standards.d5456.control import QaTest
from ingrade.standards.units import Reading
from qc.entries import Entry, PieceEntry
from qc.models import Line

_UNITS = {
    "moe": "psi",
    "mor": "psi",
    "uts": "psi",
    "load": "lbf",
    "test_load": "lbf",
    "deflection": "in",
    "moisture": "%",
    "internal_bond": "psi",
    "wood_failure": "%",
    "thickness_swell": "%",
    "density_gradient": "%",
    "bending_durability": "%",
    "nail_durability": "%",
}


def _only_number(value: object) -> object:
    if isinstance(value, str | bool):
        raise ValueError("give a JSON number")
    return value


def _only_time(value: object) -> object:
    if not isinstance(value, str) or ":" not in value:
        raise ValueError("give a date and time, such as 2026-01-05T08:00:00-08:00")
    return value


Number = Annotated[Decimal, BeforeValidator(_only_number), Field(allow_inf_nan=False)]
Time = Annotated[
    datetime, BeforeValidator(_only_time), Field(description="With no offset, the plant's time")
]


def on_plant_clock(at: datetime, line: Line, field: str) -> datetime:
    if not 1900 <= at.year <= 2200:
        raise InputError(_("This year can't be right."), field=field)
    if at.tzinfo is None:
        at = at.replace(tzinfo=line.plant.zone)
        if at.utcoffset() != at.replace(fold=1).utcoffset():
            raise InputError(_("The clocks changed then. Give the offset."), field=field)
    return at


class Input(Schema):
    # A misspelled key would otherwise drop a result without a word.
    model_config = ConfigDict(extra="forbid")


class PieceIn(Input):
    moe: Number | None = Field(None, description="psi")
    broke: StrictBool | None = Field(None, description="Left out: the piece wasn't proof-loaded")
    load: Number | None = Field(None, description="The highest or breaking load, lb")
    mor: Number | None = Field(None, description="The highest or breaking bending stress, psi")
    uts: Number | None = Field(None, description="The same in tension, psi")
    test_load: Number | None = Field(None, description="The load at `deflection`, lb")
    deflection: Number | None = Field(None, description="in.")
    moisture: Number | None = Field(None, description="percent")
    internal_bond: Number | None = Field(None, description="SCL: psi")
    wood_failure: Number | None = Field(None, description="SCL: wood or fibre failure, percent")
    thickness_swell: Number | None = Field(None, description="SCL: percent")
    density_gradient: Number | None = Field(None, description="SCL: percent")
    bending_durability: Number | None = Field(None, description="SCL: retention, percent")
    nail_durability: Number | None = Field(None, description="SCL: retention, percent")
    label: str = ""
    note: str = ""

    def entry(self) -> PieceEntry:
        given = {name: value for name in _UNITS if (value := getattr(self, name)) is not None}
        readings = {name: Reading(value, _UNITS[name]) for name, value in given.items()}
        return PieceEntry(readings, self.broke, self.label, self.note)


class SampleIn(Input):
    tested_at: Time
    pieces: list[PieceIn] = Field(max_length=500)
    lots: list[str | Annotated[int, Field(strict=True)]] = []
    purpose: msr.Purpose = msr.Purpose.ROUTINE
    mode: QaTest = Field(QaTest.BENDING, description="Machine-graded: bending or tension")
    tested_by: str = ""
    label: str = ""
    note: str = ""

    def entry(self, line: Line) -> Entry:
        return Entry(
            pieces=[piece.entry() for piece in self.pieces],
            tested_at=on_plant_clock(self.tested_at, line, "tested_at"),
            purpose=self.purpose,
            mode=self.mode,
            tested_by=self.tested_by,
            label=self.label,
            lots=[str(lot) for lot in self.lots],
            note=self.note,
        )
