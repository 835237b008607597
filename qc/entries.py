"""A sample on its way in, by form, API or file, and the checks that all three share."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from functools import lru_cache

from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.models import Plant
from ingrade.standards import InputError, msr
from ingrade.standards.msr.plan import MAX_PIECES
from ingrade.standards.units import Reading
from ingrade.text import clean_text
from ingrade.ui.figures import plant_time
from qc.models import Line, PlanVersion
from qc.models.samples import stored_readings

EARLIEST = datetime(1950, 1, 1, tzinfo=UTC)
# A test machine's clock may run a little ahead of the server's.
_CLOCK_SKEW = timedelta(minutes=5)
_MOST_LOTS = 100
# Characters. `piece` is a piece's note.
LONGEST = {"label": 60, "shift": 40, "lots": 60, "note": 4000, "tested_by": 100, "piece": 500}
PIECE_FIELD = re.compile(r"pieces\[(\d+)\]\.(\w+)")


@dataclass(frozen=True, slots=True)
class PieceEntry:
    readings: Mapping[str, Reading] = field(default_factory=dict)
    broke: bool | None = None
    label: str = ""
    note: str = ""

    def content(self) -> list[object]:
        return [self.label, stored_readings(self.readings), self.broke, self.note]


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    pieces: Sequence[PieceEntry]
    tested_at: datetime | None = None  # None: now
    purpose: msr.Purpose = msr.Purpose.ROUTINE
    mode: str = msr.Mode.BENDING
    label: str = ""
    shift: str = ""
    lots: Sequence[str] = ()
    note: str = ""
    tested_by: str = ""

    def content(self) -> dict[str, object]:
        """What the audit chain hashes."""
        names = ("tested_at", "purpose", "mode", "label", "shift", "note", "tested_by")
        values = {name: getattr(self, name) for name in names}
        return values | {"lots": list(self.lots), "pieces": [p.content() for p in self.pieces]}


def check_past(moment: datetime, plant: Plant, field: str) -> None:
    now = timezone.now()
    if moment > now + _CLOCK_SKEW:
        message = _("This time is in the future: it is now %(now)s at %(plant)s.")
        raise InputError(message % {"now": plant_time(now, plant), "plant": plant}, field=field)
    if moment < EARLIEST:
        raise InputError(_("This time is before 1950."), field=field)


def lot_number(text: str, field: str) -> str:
    number = clean_text(text, field, LONGEST["lots"], required=True)
    if "," in number or ";" in number:  # they separate lots, in forms and files
        raise InputError(_("A lot number can't hold a comma or a semicolon."), field=field)
    return number


def checked(entry: Entry, line: Line, version: PlanVersion) -> Entry:
    """The entry as it will be stored. An error about a piece has the field `pieces[0].moe`."""
    tested_at = entry.tested_at or timezone.now()
    check_past(tested_at, line.plant, "tested_at")
    if len(entry.pieces) > MAX_PIECES:
        raise InputError(_("The most is %(n)d pieces.") % {"n": MAX_PIECES}, field="pieces")
    if not any(piece.readings or piece.broke is not None for piece in entry.pieces):
        raise InputError(_("A sample needs at least one tested piece."), field="pieces")
    if len(entry.lots) > _MOST_LOTS:
        raise InputError(_("The most is %(n)d lots.") % {"n": _MOST_LOTS}, field="lots")
    line.kind.check_sample(entry, version)
    pieces = []
    for place, piece in enumerate(entry.pieces):
        try:
            readings = line.kind.checked_readings(piece, entry.mode, line, version)
            label, note = (
                _text(piece.label, "label"),
                clean_text(piece.note, "note", LONGEST["piece"]),
            )
            pieces.append(PieceEntry(readings, piece.broke, label, note))
        except InputError as error:
            raise InputError(str(error), field=f"pieces[{place}].{error.field or 'moe'}") from None
    span = None if entry.shift else line.plant.shift_at(tested_at)
    return replace(
        entry,
        pieces=pieces,
        tested_at=tested_at.astimezone(UTC),
        label=_text(entry.label, "label"),
        shift=span.name if span else _text(entry.shift, "shift"),
        lots=list(dict.fromkeys(lot_number(lot, "lots") for lot in entry.lots)),
        note=_text(entry.note, "note"),
        tested_by=_text(entry.tested_by, "tested_by"),
    )


def _text(text: str, field: str) -> str:
    return clean_text(text, field, LONGEST[field])


@lru_cache(maxsize=4096)  # a big file repeats the same few values
def check_reading(name: str, reading: Reading, least: float, most: float, unit: str) -> None:
    """The bounds are in base units. Past them a value is in another unit, or a slip."""
    value = reading.value
    if not value.is_finite() or abs(value.adjusted()) > 12 or len(value.as_tuple().digits) > 30:
        raise InputError(_("This is not a number that a test gives."), field=name)
    if not least <= reading.base <= most:
        raise InputError(
            _("%(value)s is outside what lumber can give: %(least)s to %(most)s %(unit)s.")
            % {"value": reading, "least": f"{least:,}", "most": f"{most:,}", "unit": unit},
            field=name,
        )
