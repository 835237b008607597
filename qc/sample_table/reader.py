"""Reading a file of QC tests."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from ingrade.standards.msr import Mode, Purpose
from ingrade.standards.msr.plan import MAX_PIECES
from ingrade.tables import Problem, ReadOptions, Table, TableError, read_table
from ingrade.tables.errors import listing, name_rows, quote
from qc.sample_table.grouping import group
from qc.sample_table.rows import READINGS, PieceRow, Rows, read_rows

_OF_THE_SAMPLE = ("sample", "tested_at", "purpose", "mode", "lot", "shift", "grade", "size", "line")
_OF_THE_PIECE = ("piece", "broke", "note", "failure_code", *READINGS)


@dataclass(frozen=True, slots=True)
class SampleRows:
    """`tested_at` is its earliest piece's time. A blank piece is kept, as a gap."""

    label: str
    tested_at: datetime | None
    purpose: Purpose
    mode: Mode
    lots: tuple[str, ...]
    shift: str
    grade: str
    size: str
    row: int
    pieces: list[PieceRow]


@dataclass(frozen=True)
class SampleFile:
    samples: list[SampleRows]
    notes: list[str]
    table: Table


def read_samples(
    source: Path | bytes,
    *,
    name: str = "",
    options: ReadOptions,
    needs_time: bool,
) -> SampleFile:
    """The samples in time order, or a `TableError` that names each row at fault."""
    table = read_table(
        source,
        name=name,
        required=["tested_at"] if needs_time else [],
        optional=[*_OF_THE_SAMPLE, *_OF_THE_PIECE],
        options=options,
    )
    problems: list[Problem] = []
    rows = read_rows(table, problems)
    problems += [Problem(None, "", cause) for cause in _file_faults(table, rows)]
    if problems:
        raise TableError(problems, table.name)
    groups, lots = group(rows), table.texts("lot")
    samples = [_sample(rows, places, lots) for places in groups]
    if problems := list(_sample_faults(table, samples, groups)):
        raise TableError(problems, table.name)
    return SampleFile(samples, [*table.notes, *_notes(rows, samples)], table)


def _sample(rows: Rows, places: list[int], lots: list[str]) -> SampleRows:
    purpose, mode, shift, grade, size = rows.kinds[places[0]]
    named = (lot.strip() for i in places if lots[i] for lot in re.split("[,;]", lots[i]))
    return SampleRows(
        label=rows.labels[places[0]],
        tested_at=min(filter(None, (rows.times[i] for i in places)), default=None),
        purpose=purpose,
        mode=mode,
        lots=tuple(dict.fromkeys(filter(None, named))),
        shift=shift,
        grade=grade,
        size=size,
        row=rows.pieces[places[0]].row,
        pieces=[rows.pieces[i] for i in places],
    )


def _file_faults(table: Table, rows: Rows) -> Iterator[str]:
    if not any(rows.labels) and not any(rows.times):
        yield (
            "Nothing says which pieces make a sample. Add a column for sample or tested_at, "
            "or say which it is (--column sample=HEADER)."
        )
    in_bending = any(kind[1] == Mode.BENDING for kind in rows.kinds)
    if in_bending and not any(piece.has_e for piece in rows.pieces):
        yield (
            "No piece has an E. Add a column for moe, or for load and deflection, "
            "or say which it is (--column moe=HEADER)."
        )
    elif all(piece.is_blank for piece in rows.pieces):
        yield "No piece has a test result."
    if len(lines := sorted(set(table.texts("line")) - {""})) > 1:
        yield (
            f"The file holds several lines: {listing([quote(line) for line in lines])}. "
            "Choose one (--where line=CODE)."
        )


def _sample_faults(
    table: Table, samples: list[SampleRows], groups: list[list[int]]
) -> Iterator[Problem]:
    at_once: dict[object, SampleRows] = {}
    for sample, places in zip(samples, groups, strict=True):
        if len(places) > MAX_PIECES:
            cause = (
                f"The sample that starts here has {len(places):,} pieces, and the most is "
                f"{MAX_PIECES}. Give each sample its own label or time."
            )
            yield table.problem(places[0], "sample" if sample.label else "tested_at", cause)
            continue
        seen: dict[str, int] = {}
        for place, piece in zip(places, sample.pieces, strict=True):
            if piece.label and seen.setdefault(piece.label, place) != place:
                cause = (
                    f"Piece {quote(piece.label)} is in this sample already, in row "
                    f"{table.rows[seen[piece.label]]}. Remove one, or correct its label."
                )
                yield table.problem(place, "piece", cause)
        if not sample.label:
            key = (sample.tested_at, sample.mode, sample.shift, sample.grade, sample.size)
            twin, at_once[key] = at_once.get(key), sample
            if twin and _results(twin) == _results(sample):
                cause = f"The sample repeats the one in row {twin.row}, at the same time."
                yield table.problem(places[0], "tested_at", cause)


def _results(sample: SampleRows) -> list[object]:
    return [(piece.label, piece.broke, piece.readings) for piece in sample.pieces]


def _notes(rows: Rows, samples: list[SampleRows]) -> Iterator[str]:
    if not any(rows.labels):
        yield "There is no sample column, so pieces tested together were taken as a sample."
    elif len(samples) > len(set(zip(rows.labels, rows.kinds, strict=True))):
        yield "Some sample labels are used again later. Each use was taken as its own sample."
    if blank := [piece.row for piece in rows.pieces if piece.is_blank]:
        yield f"A piece with no result is a gap, and doesn't count: {name_rows(blank)}."
    unsaid = [piece.row for piece in rows.pieces if piece.broke is None and not piece.is_blank]
    if len(unsaid) + len(blank) == len(rows.pieces):
        yield "Nothing says which pieces broke (a broke column), so the strength check is not run."
    elif unsaid:
        yield (
            "A piece that isn't marked as broken or unbroken doesn't count as proof-loaded: "
            f"{name_rows(unsaid)}."
        )
