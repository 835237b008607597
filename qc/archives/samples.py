"""Samples and their pieces as two tables of an archive."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet

from ingrade.archives import readings
from ingrade.archives.contents import Archive
from ingrade.archives.tables import flag_in
from ingrade.standards.units import Reading
from qc.models import Piece, Sample
from qc.models.samples import parsed_readings

SAMPLES, PIECES = "samples.csv", "pieces.csv"
_CURRENT = "current"
_COPIED = (
    *("uuid", "tested_at", "purpose", "mode", "gauge", "label", "shift", "note", "tested_by"),
    "recorded_at",
)
_COLUMNS = (
    *("sample", *_COPIED, "lots", "recorded_by", "file", "standing", "original", "supersedes"),
    *("reason", "voided_by", "voided_at", "void_reason"),
)


def add_samples(archive: Archive, samples: QuerySet[Sample]) -> None:
    related = samples.select_related("recorded_by", "batch", "correction", "void__by")
    ordered = related.order_by("tested_at", "pk").iterator(2000)
    archive.add_table(SAMPLES, _COLUMNS, ([*_row(sample)] for sample in ordered))
    pieces = Piece.objects.filter(sample__in=samples.values("pk"))
    names = readings.names_in(pieces.values_list("entered", flat=True).iterator(2000))
    columns = ("sample", "number", "label", "broke", "note")
    stored = pieces.values_list(*columns, "entered").iterator(2000)
    rows = ((*piece[:-1], *readings.cells(piece[-1], names)) for piece in stored)
    archive.add_table(PIECES, [*columns, *readings.columns(names)], rows)


def _row(sample: Sample) -> Iterator[object]:
    void = getattr(sample, "void", None)
    yield sample.pk
    yield from (getattr(sample, name) for name in _COPIED)
    yield "\n".join(sample.lots)
    yield from (str(each or "") for each in (sample.recorded_by, sample.batch))
    yield "void" if void else _CURRENT if sample.is_current else "corrected"
    yield from (sample.original_id, sample.supersedes_id, sample.reason)
    yield from (str(void.by), void.at, void.reason) if void else (None,) * 3


@dataclass(frozen=True)
class Archived:
    key: int
    place: int
    uuid: str
    tested_at: datetime
    purpose: str
    mode: str
    gauge: str
    lots: str
    is_current: bool
    pieces: list[tuple[dict[str, Reading], bool | None]]


def read_samples(archive: Archive) -> list[Archived]:
    """In the order in which they are judged."""
    pieces = defaultdict(list)
    for row in archive.rows(PIECES):
        entered = parsed_readings(readings.entered_in(row))
        pieces[row["sample"]].append((entered, flag_in(row["broke"])))
    samples = [
        Archived(
            key=int(row["sample"]),
            place=int(row["original"] or row["sample"]),
            tested_at=datetime.fromisoformat(row["tested_at"]),
            is_current=row["standing"] == _CURRENT,
            pieces=pieces.pop(row["sample"], []),
            **{name: row[name] for name in ("uuid", "purpose", "mode", "gauge", "lots")},
        )
        for row in archive.rows(SAMPLES)
    ]
    if pieces:
        raise ValueError(f"{PIECES} has pieces of sample {min(pieces)}, which {SAMPLES} lacks")
    return sorted(samples, key=lambda sample: (sample.tested_at, sample.place))
