"""What the API takes: psi, pounds and inches."""

from datetime import datetime

from django.utils.translation import gettext as _
from pydantic import Field, StrictBool

from ingrade.accounts.models import Plant
from ingrade.api.inputs import Input, Number, Time, Whole
from ingrade.standards import InputError, msr
from ingrade.standards.d5456.control import QaTest
from ingrade.standards.units import Reading
from qc.entries import Entry, PieceEntry
from qc.models import Line, Sample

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


LotNumber = str | Whole
_CONFIRMED = "SCL: store it even with a value that is far beyond the plan's limits"


def on_plant_clock(at: datetime, plant: Plant, field: str) -> datetime:
    if not 1900 <= at.year <= 2200:
        raise InputError(_("This year can't be right."), field=field)
    if at.tzinfo is None:
        at = at.replace(tzinfo=plant.zone)
        if at.utcoffset() != at.replace(fold=1).utcoffset():
            raise InputError(_("The clocks changed then. Give the offset."), field=field)
    return at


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
    lots: list[LotNumber] = []
    purpose: msr.Purpose = msr.Purpose.ROUTINE
    mode: QaTest = Field(QaTest.BENDING, description="Machine-graded: bending or tension")
    tested_by: str = ""
    label: str = ""
    note: str = ""
    confirmed: StrictBool = Field(False, description=_CONFIRMED)

    def entry(self, line: Line) -> Entry:
        return Entry(
            pieces=[piece.entry() for piece in self.pieces],
            tested_at=on_plant_clock(self.tested_at, line.plant, "tested_at"),
            purpose=self.purpose,
            mode=self.mode,
            tested_by=self.tested_by,
            label=self.label,
            lots=[str(lot) for lot in self.lots],
            note=self.note,
        )


class CorrectionIn(Input):
    """What is left out stays exactly as it was stored."""

    reason: str
    pieces: list[PieceIn] | None = Field(None, max_length=500, description="All of them")
    tested_at: Time | None = None
    lots: list[LotNumber] | None = None
    tested_by: str | None = None
    label: str | None = None
    note: str | None = None
    confirmed: StrictBool = Field(False, description=_CONFIRMED)

    def entry(self, old: Sample) -> Entry:
        at = on_plant_clock(self.tested_at or old.tested_at, old.line.plant, "tested_at")
        texts = {
            name: getattr(old if getattr(self, name) is None else self, name)
            for name in ("tested_by", "label", "note")
        }
        stored = [PieceEntry(p.readings, p.broke, p.label, p.note) for p in old.pieces.all()]
        return Entry(
            pieces=stored if self.pieces is None else [piece.entry() for piece in self.pieces],
            tested_at=at,
            purpose=msr.Purpose(old.purpose),
            mode=old.mode,
            shift=old.shift if at == old.tested_at else "",
            lots=old.lots if self.lots is None else [str(lot) for lot in self.lots],
            **texts,
        )
