"""A sample on its way in, by form, API or file, and the checks that all three share."""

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
from qc.models import Line
from qc.models.samples import stored_readings
from qc.sample_table import to_piece

EARLIEST = datetime(1950, 1, 1, tzinfo=UTC)
# A test machine's clock may run a little ahead of the server's.
_CLOCK_SKEW = timedelta(minutes=5)
_MOST_LOTS = 100
# What no lumber test gives, in base units. Past these a value is in another unit, or a slip.
_POSSIBLE = {
    "moe": (100_000, 6_000_000, "psi"),
    "mor": (20, 40_000, "psi"),
    "uts": (20, 40_000, "psi"),
    "load": (1, 1_000_000, "lb"),
    "test_load": (1, 1_000_000, "lb"),
    "deflection": (0.001, 20, "in."),
    "moisture": (0, 250, "%"),
    "thickness": (0.25, 20, "in."),
    "width": (0.25, 50, "in."),
    "span": (6, 1000, "in."),
}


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
    mode: msr.Mode = msr.Mode.BENDING
    label: str = ""
    shift: str = ""
    lots: Sequence[str] = ()
    note: str = ""

    def content(self) -> dict[str, object]:
        """What the audit chain hashes."""
        names = ("tested_at", "purpose", "mode", "label", "shift", "note")
        values = {name: getattr(self, name) for name in names}
        return values | {"lots": list(self.lots), "pieces": [p.content() for p in self.pieces]}


def check_past(moment: datetime, plant: Plant, field: str) -> None:
    now = timezone.now()
    if moment > now + _CLOCK_SKEW:
        message = _("This time is in the future: it is now %(now)s at %(plant)s.")
        raise InputError(message % {"now": plant_time(now, plant), "plant": plant}, field=field)
    if moment < EARLIEST:
        raise InputError(_("This time is before 1950."), field=field)


def checked(entry: Entry, line: Line, plan: msr.Plan) -> Entry:
    """The entry as it will be stored. An error about a piece has the field `pieces[0].moe`."""
    tested_at = entry.tested_at or timezone.now()
    check_past(tested_at, line.plant, "tested_at")
    if len(entry.pieces) > MAX_PIECES:
        raise InputError(_("The most is %(n)d pieces.") % {"n": MAX_PIECES}, field="pieces")
    if not any(piece.readings or piece.broke is not None for piece in entry.pieces):
        raise InputError(_("A sample needs at least one tested piece."), field="pieces")
    if len(entry.lots) > _MOST_LOTS:
        raise InputError(_("The most is %(n)d lots.") % {"n": _MOST_LOTS}, field="lots")
    pieces = []
    for place, piece in enumerate(entry.pieces):
        try:
            pieces.append(_checked_piece(piece, entry.mode, line, plan))
        except InputError as error:
            raise InputError(str(error), field=f"pieces[{place}].{error.field or 'moe'}") from None
    span = None if entry.shift else line.plant.shift_at(tested_at)
    return replace(
        entry,
        pieces=pieces,
        tested_at=tested_at.astimezone(UTC),
        label=clean_text(entry.label, "label", 60),
        shift=span.name if span else clean_text(entry.shift, "shift", 40),
        lots=list(dict.fromkeys(clean_text(lot, "lots", 60, required=True) for lot in entry.lots)),
        note=clean_text(entry.note, "note", 4000),
    )


def _checked_piece(piece: PieceEntry, mode: msr.Mode, line: Line, plan: msr.Plan) -> PieceEntry:
    readings = dict(piece.readings)
    for name, reading in readings.items():
        _check_reading(name, reading)
    if "deflection" in readings and not readings.keys() & {"load", "test_load"}:
        raise InputError(_("A deflection needs the load that caused it."), field="deflection")
    if readings.keys() & {"load", "test_load"}:
        # The span goes with the piece, so that a later plan can't change what the load meant.
        span = plan.span if mode == msr.Mode.BENDING else plan.gauge
        readings.setdefault("span", Reading(span, "in"))
        moe = to_piece(readings, piece.broke, mode, line.beam(span), msr.Gauge(line.gauge)).moe
        if moe is not None and not _POSSIBLE["moe"][0] <= moe <= _POSSIBLE["moe"][1]:
            message = _("This load and deflection give an E of %(moe)s psi, which lumber can't.")
            raise InputError(message % {"moe": f"{moe:,}"}, field="deflection")
    label, note = clean_text(piece.label, "label", 60), clean_text(piece.note, "note", 500)
    return PieceEntry(readings, piece.broke, label, note)


@lru_cache(maxsize=4096)  # a big file repeats the same few values
def _check_reading(name: str, reading: Reading) -> None:
    value = reading.value
    if not value.is_finite() or abs(value.adjusted()) > 12 or len(value.as_tuple().digits) > 30:
        raise InputError(_("This is not a number that a test gives."), field=name)
    least, most, unit = _POSSIBLE[name]
    if not least <= reading.base <= most:
        raise InputError(
            _("%(value)s is outside what lumber can give: %(least)s to %(most)s %(unit)s.")
            % {"value": reading, "least": f"{least:,}", "most": f"{most:,}", "unit": unit},
            field=name,
        )
