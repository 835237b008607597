"""Some of a file's samples as objects, for work that takes them one by one."""

from dataclasses import dataclass
from datetime import datetime
from itertools import islice

from ingrade.standards.msr import Purpose
from ingrade.standards.units import Reading
from ingrade.tables.cells import Indices
from qc.sample_table.columns import FLAGS, SampleColumns
from qc.sample_table.rows import RESULTS


@dataclass(frozen=True, slots=True)
class PieceRow:
    label: str
    broke: bool | None
    note: str
    row: int
    readings: dict[str, Reading]

    @property
    def is_blank(self) -> bool:
        return self.broke is None and self.readings.keys().isdisjoint(RESULTS)


@dataclass(frozen=True, slots=True)
class SampleRows:
    """`tested_at` is its earliest piece's time. A blank piece is kept, as a gap."""

    label: str
    tested_at: datetime | None
    purpose: Purpose
    mode: str
    lots: tuple[str, ...]
    shift: str
    grade: str
    size: str
    pieces: list[PieceRow]

    @property
    def row(self) -> int:
        return self.pieces[0].row


def as_objects(columns: SampleColumns, samples: Indices) -> list[SampleRows]:
    pieces, chosen = columns.pieces, columns.pieces_of(samples)
    rows = map(
        PieceRow,
        pieces.labels.take(chosen).tolist(),
        map(FLAGS.__getitem__, pieces.broke[chosen].tolist()),
        pieces.notes.take(chosen).tolist(),
        columns.table.rows_at(pieces.places[chosen]),
        pieces.readings(chosen),
    )
    return [
        SampleRows(
            label=columns.labels[sample],
            tested_at=columns.time_of(sample),
            purpose=Purpose(columns.purposes[sample]),
            mode=columns.modes[sample],
            lots=columns.lots_of(sample),
            shift=columns.shifts[sample],
            grade=columns.grades[sample],
            size=columns.sizes[sample],
            pieces=list(islice(rows, count)),
        )
        for sample, count in zip(samples.tolist(), columns.counts(samples).tolist(), strict=True)
    ]
