"""Reading a file of QC tests."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from ingrade.standards.msr import Mode
from ingrade.standards.msr.plan import MAX_PIECES
from ingrade.tables import ReadOptions, Table, TableError, read_table
from ingrade.tables.cells import Indices
from ingrade.tables.coded import Coded, joint_codes
from ingrade.tables.errors import listing, name_rows, quote
from ingrade.tables.times import NO_TIME
from qc.sample_table.columns import BETWEEN_LOTS, PieceColumns, SampleColumns
from qc.sample_table.grouping import group
from qc.sample_table.objects import SampleRows, as_objects
from qc.sample_table.rows import READINGS, Faults, Rows, read_rows

_OF_THE_SAMPLE = (
    *("sample", "tested_at", "purpose", "mode", "lot", "shift", "grade", "size", "line"),
    *("tester", "sample_note", "sample_uuid"),
)
_OF_THE_PIECE = ("piece", "broke", *READINGS, "note", "failure_code")


@dataclass(frozen=True)
class SampleFile:
    columns: SampleColumns
    notes: list[str]

    @property
    def table(self) -> Table:
        return self.columns.table

    @cached_property
    def samples(self) -> list[SampleRows]:
        return as_objects(self.columns, np.arange(len(self.columns)))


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
        quantities={"test_load": "force"},
        options=options,
    )
    faults = Faults(table)
    rows = read_rows(table, faults)
    for cause in _file_faults(table, rows):
        faults.add(None, "", cause)
    if not faults.problems:
        samples = _samples(table, rows, *group(rows))
        _check_pieces(samples, faults)
        _check_twins(samples, rows, faults)
    if faults.problems:
        raise TableError(dict.fromkeys(faults.problems), table.name, faults.unlisted)
    return SampleFile(samples, [*table.notes, *_notes(table, rows, len(samples))])


def _samples(table: Table, rows: Rows, places: Indices, starts: Indices) -> SampleColumns:
    firsts = places[starts[:-1]]
    pieces = PieceColumns(
        table=table,
        places=places,
        broke=rows.broke[places],
        labels=rows.pieces.take(places),
        notes=_joined(table.coded("failure_code"), table.coded("note")).take(places),
        has={name: has[places] for name, has in rows.has.items()},
        spans=Coded.blank(len(places)),
    )
    return SampleColumns(
        pieces=pieces,
        starts=starts,
        ticks=np.minimum.reduceat(rows.times[places], starts[:-1]),
        labels=Coded.blank(len(firsts)) if table.is_made_up("sample") else rows.labels.take(firsts),
        purposes=rows.purposes.take(firsts),
        modes=rows.modes.take(firsts),
        shifts=rows.shifts.take(firsts),
        lots=_lots(table.coded("lot").take(places), starts),
        notes=table.coded("sample_note").take(firsts),
        testers=table.coded("tester").take(firsts),
        grades=rows.grades.take(firsts),
        sizes=rows.sizes.take(firsts),
    )


def _joined(codes: Coded, notes: Coded) -> Coded:
    if not codes.filled.any():
        return notes
    _, rows, joint = np.unique(joint_codes(codes.codes, notes.codes), True, True)
    return Coded.of((f"{codes[row]} {notes[row]}".strip() for row in rows), joint)


def _lots(cells: Coded, starts: Indices) -> Coded:
    """Each sample's lots, from all of its rows."""

    def listed(text: str) -> str:
        lots = dict.fromkeys(map(str.strip, re.split("[,;]", text)))
        return BETWEEN_LOTS.join(filter(None, lots))

    usual = np.maximum.reduceat(cells.codes, starts[:-1])
    differs = cells.filled & (cells.codes != np.repeat(usual, np.diff(starts)))
    mixed = np.flatnonzero(np.logical_or.reduceat(differs, starts[:-1]))
    several = [",".join(cells.texts[cells.codes[starts[i] : starts[i + 1]]]) for i in mixed]
    usual[mixed] = len(cells.texts) + np.arange(len(mixed))
    return Coded.of(map(listed, [*cells.texts, *several]), usual)


def _file_faults(table: Table, rows: Rows) -> Iterator[str]:
    if not rows.labels.filled.any() and (rows.times == NO_TIME).all():
        yield (
            "Nothing says which pieces make a sample. Add a column for sample or tested_at, "
            "or say which it is (--column sample=HEADER)."
        )
    if not rows.has_e.any() and rows.modes.test(lambda mode: mode == Mode.BENDING).any():
        yield (
            "No piece has an E. Add a column for moe, or for load and deflection, "
            "or say which it is (--column moe=HEADER)."
        )
    elif rows.is_blank.all():
        yield "No piece has a test result."
    if len(lines := table.coded("line").texts[1:]) > 1:
        yield (
            f"The file holds several lines: {listing([quote(line) for line in lines])}. "
            "Choose one (--where line=CODE)."
        )


def _check_pieces(samples: SampleColumns, faults: Faults) -> None:
    counts, pieces = np.diff(samples.starts), samples.pieces
    for sample in np.flatnonzero(counts > MAX_PIECES).tolist():
        cause = (
            f"The sample that starts here has {counts[sample]:,} pieces, and the most is "
            f"{MAX_PIECES}. Give each sample its own label or time."
        )
        column = "sample" if samples.labels[sample] else "tested_at"
        faults.problems.append(samples.table.problem(samples.first_place(sample), column, cause))
    if not (filled := pieces.labels.filled).any():
        return
    keys = joint_codes(np.repeat(np.arange(len(samples)), counts), pieces.labels.codes)
    order = np.argsort(keys, kind="stable")
    again = np.flatnonzero((np.diff(keys[order]) == 0) & filled[order[1:]])
    again = again[np.repeat(counts <= MAX_PIECES, counts)[order[again]]]
    places = pieces.places[order[again + 1]]

    def repeated(place: int) -> str:
        before = order[again[np.argmax(places == place)]]
        [row] = samples.table.rows_at(pieces.places[[before]])
        return (
            f"Piece {quote(pieces.labels[before])} is in this sample already, in row "
            f"{row}. Remove one, or correct its label."
        )

    faults.at(places, "piece", repeated)


def _check_twins(samples: SampleColumns, rows: Rows, faults: Faults) -> None:
    """With no label to tell them apart, two equal samples at one time are a slip."""
    firsts = samples.pieces.places[samples.starts[:-1]]
    bare = np.flatnonzero(~samples.labels.filled & ~rows.uuids.filled[firsts])
    if not len(bare):
        return
    kinds = (samples.modes, samples.shifts, samples.grades, samples.sizes)
    keys = joint_codes(*(kind.codes[bare] for kind in kinds))
    totals = np.zeros(len(bare))  # so that few samples need comparing piece by piece
    for name in samples.pieces.has:
        values = np.nan_to_num(samples.pieces.floats(name))
        totals += np.add.reduceat(values, samples.starts[:-1])[bare]
    marks = (totals, keys, samples.ticks[bare])
    order = np.lexsort(marks)
    alike = np.logical_and.reduce([np.diff(mark[order]) == 0 for mark in marks])
    for at in np.flatnonzero(alike):
        twin, sample = as_objects(samples, bare[order[at : at + 2]])
        if _results(twin) == _results(sample):
            cause = f"The sample repeats the one in row {twin.row}, at the same time."
            faults.at(firsts[bare[order[at + 1 : at + 2]]], "tested_at", cause)


def _results(sample: SampleRows) -> list[object]:
    return [(piece.label, piece.broke, piece.readings) for piece in sample.pieces]


def _notes(table: Table, rows: Rows, count: int) -> Iterator[str]:
    if not (rows.labels.filled | rows.uuids.filled).any():
        yield "There is no sample column, so pieces tested together were taken as a sample."
    elif count > np.count_nonzero(np.diff(np.sort(rows.keys()))) + 1:
        yield "Some sample labels are used again later. Each use was taken as its own sample."
    if rows.is_blank.any():
        blank = name_rows(table.rows_at(rows.is_blank))
        yield f"A piece with no result is a gap, and doesn't count: {blank}."
    if (rows.broke < 0).all():
        fix = "Add a column for broke, or say which it is (--column broke=HEADER)."
        if table.has("broke"):
            fix = f"Column {table.header('broke')} is empty. Write no if a piece held."
        yield f"Nothing says which pieces broke, so the strength check is not run. {fix}"
    elif (unsaid := (rows.broke < 0) & ~rows.is_blank).any():
        yield (
            "A piece that isn't marked as broken or unbroken doesn't count as proof-loaded: "
            f"{name_rows(table.rows_at(unsaid))}."
        )
