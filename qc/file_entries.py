"""A file's samples as entries for one line."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _

from ingrade.standards import InputError
from ingrade.standards.msr.grades import same_grade
from ingrade.tables import Problem, ReadOptions, TableError
from qc.entries import Entry, PieceEntry, checked
from qc.models import Line, Piece
from qc.models.samples import parsed_readings
from qc.sample_table import SampleRows, read_samples

PIECE_FIELD = re.compile(r"pieces\[(\d+)\]\.(\w+)")
_Identity = tuple[datetime | None, str, str, str]


@dataclass(frozen=True)
class EntryFile:
    name: str
    entries: Sequence[Entry]
    rows: Sequence[int]  # where each entry starts
    notes: Sequence[str]


def read_entries(line: Line, content: bytes, name: str, options: ReadOptions) -> EntryFile:
    file = read_samples(content, name=name, options=options, needs_time=True)
    entries, problems = [], []
    for sample in file.samples:
        try:
            _check_product(sample, line)
            entries.append(checked(_entry(sample), line, line.version_at(sample.tested_at)))
        except InputError as error:
            row, column = sample.row, error.field or ""
            if in_piece := PIECE_FIELD.fullmatch(column):
                row, column = sample.pieces[int(in_piece[1])].row, in_piece[2]
            header = file.table.header(column) if file.table.has(column) else column
            problems.append(Problem(row, header, str(error)))
    if problems:
        raise TableError(problems, name)
    return EntryFile(name, entries, [sample.row for sample in file.samples], file.notes)


def _check_product(sample: SampleRows, line: Line) -> None:
    message = _("The file has %(theirs)s, but the line makes %(ours)s. Choose its rows with where.")
    if sample.grade and not same_grade(sample.grade, line.grade_values.name):
        raise InputError(message % {"theirs": sample.grade, "ours": line.grade}, field="grade")
    if sample.size and sample.size != line.size:
        raise InputError(message % {"theirs": sample.size, "ours": line.size}, field="size")


def _entry(sample: SampleRows) -> Entry:
    return Entry(
        pieces=[PieceEntry(p.readings, p.broke, p.label, p.note) for p in sample.pieces],
        tested_at=sample.tested_at,
        purpose=sample.purpose,
        mode=sample.mode,
        label=sample.label,
        shift=sample.shift,
        lots=sample.lots,
    )


def without_stored(line: Line, file: EntryFile) -> list[Entry]:
    """Leave out what the line has: the same time, label and test. Equal values alone differ.

    A sample that was since corrected or voided counts as stored, or the file would bring it back.
    """
    stored = _stored_values(line, [e.tested_at for e in file.entries if e.tested_at])
    new, problems = [], []
    for entry, row in zip(file.entries, file.rows, strict=True):
        versions = stored.get((entry.tested_at, entry.label, entry.purpose, entry.mode))
        typed = stored.get((entry.tested_at, "", entry.purpose, entry.mode), {})
        values = [_values(piece) for piece in entry.pieces] if versions or typed else None
        if versions is None:
            if values not in typed.values():  # else it was typed in, with no label
                new.append(entry)
        elif values not in versions.values():
            cause = _(
                "The line already has a sample with this time and label, and other values. "
                "Correct that one with a reason, or give this one its own label."
            )
            problems.append(Problem(row, "sample", cause))
    if problems:
        raise TableError(problems, file.name)
    return new


def _values(piece: PieceEntry) -> object:
    return piece.broke, {n: r.base for n, r in piece.readings.items() if n != "span"}


def _stored_values(line: Line, times: list[datetime]) -> dict[_Identity, dict[int, list[object]]]:
    stored: dict[_Identity, dict[int, list[object]]] = defaultdict(lambda: defaultdict(list))
    if not times:
        return stored
    samples = line.samples.published().filter(tested_at__range=(min(times), max(times)))
    identity = [f"sample__{name}" for name in ("tested_at", "label", "purpose", "mode")]
    rows = Piece.objects.filter(sample__in=samples).values_list(
        "sample", "entered", "broke", *identity
    )
    for sample, entered, broke, at, label, purpose, mode in rows.iterator():
        piece = PieceEntry(parsed_readings(entered), broke)
        stored[at, label, purpose, mode][sample].append(_values(piece))
    return stored
