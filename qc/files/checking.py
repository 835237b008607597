"""A file's samples get the checks that a typed one gets.

Those take one sample at a time, which is slow. So whole columns are screened first, with a margin,
and only the samples in doubt go through them. A screen never refuses anything itself.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import timedelta

import numpy as np
from django.utils import timezone
from numpy.typing import NDArray

from ingrade import progress
from ingrade.accounts.models import Plant
from ingrade.standards import InputError
from ingrade.standards.msr.plan import MAX_PIECES
from ingrade.tables.cells import Indices, Mask
from ingrade.tables.coded import Coded
from ingrade.tables.errors import KEPT
from ingrade.tables.times import EPOCH
from qc.checks.clock import ticks
from qc.checks.history import Plans
from qc.entries import EARLIEST, LONGEST, PIECE_FIELD, Entry, PieceEntry, checked
from qc.models import Line, PlanVersion
from qc.sample_table import SampleColumns, SampleRows
from qc.sample_table.objects import as_objects
from qc.sample_table.rows import Faults

_MARGIN = 1e-6
_MOST_DIGITS = 30
_DAY = 86_400_000_000
_COLUMNS = {"lots": "lot", "label": "sample", "note": "sample_note", "tested_by": "tester"}


def outside(values: NDArray[np.float64], least: float, most: float) -> Mask:
    """Or so near a bound that only exact arithmetic can say. A missing value is inside."""
    return np.asarray((values < least + abs(least) * _MARGIN) | (values > most * (1 - _MARGIN)))


def screen(samples: SampleColumns, possible: Mapping[str, tuple[float, float, str]]) -> Mask:
    """The samples that could fail a check that every kind of line makes."""
    pieces = samples.pieces
    odd = pieces.labels.longer_than(LONGEST["label"]) | pieces.notes.longer_than(LONGEST["piece"])
    for name, has in pieces.has.items():
        values = pieces.floats(name)
        odd |= outside(values, *possible[name][:2]) | (np.abs(values) < _MARGIN)
        written = pieces.table.entered(name).cells
        odd |= (
            has & (np.strings.str_len(written.texts) > _MOST_DIGITS)[written.codes][pieces.places]
        )
    doubtful = samples.with_any(odd) | (np.diff(samples.starts) > MAX_PIECES)
    doubtful |= ~samples.with_any(pieces.with_any(*pieces.has) | (pieces.broke >= 0))
    doubtful |= (samples.ticks < ticks(EARLIEST)) | (samples.ticks > ticks(timezone.now()))
    for field, texts in (
        ("label", samples.labels),
        ("shift", samples.shifts),
        ("lots", samples.lots),
        ("note", samples.notes),
        ("tested_by", samples.testers),
    ):
        doubtful |= texts.longer_than(LONGEST[field])
    return doubtful


def check(
    line: Line,
    samples: SampleColumns,
    doubtful: Mask,
    faults: Faults,
    column_of: Callable[[SampleRows, str], str] = lambda sample, field: field,
) -> None:
    chosen, done = np.flatnonzero(doubtful), 0
    total = int(samples.counts(chosen).sum())
    for chunk in samples.in_chunks(chosen, 2000):
        for place, sample in zip(chunk.tolist(), as_objects(samples, chunk), strict=True):
            try:
                entry = entry_of(sample, samples.notes[place], samples.testers[place])
                checked(entry, line, line.version_at(sample.tested_at))
            except InputError as error:
                field, piece = error.field or "", 0
                column = column_of(sample, _COLUMNS.get(field, field))
                if in_piece := PIECE_FIELD.fullmatch(field):
                    piece, column = int(in_piece[1]), in_piece[2].replace("label", "piece")
                at = samples.pieces.places[[samples.starts[place] + piece]]
                faults.at(at, column, str(error))
            done += len(sample.pieces)
        progress.report(progress.CHECKING, done, total)
        if len(faults.problems) > KEPT and done < total:
            faults.add(None, "", "There are so many errors that the later samples weren't checked.")
            return


def entry_of(sample: SampleRows, note: str = "", tested_by: str = "") -> Entry:
    return Entry(
        pieces=[PieceEntry(p.readings, p.broke, p.label, p.note) for p in sample.pieces],
        tested_at=sample.tested_at,
        purpose=sample.purpose,
        mode=sample.mode,
        label=sample.label,
        shift=sample.shift,
        lots=sample.lots,
        note=note,
        tested_by=tested_by,
    )


def versions_at(line: Line, times: NDArray[np.int64]) -> tuple[list[PlanVersion], Indices]:
    """The versions of the plan, and which of them is `line.version_at` each time."""
    plans = Plans(list(line.plans.all()))
    return plans.versions, np.searchsorted([ticks(at) for at in plans.change_times], times, "right")


def with_shifts(samples: SampleColumns, plant: Plant) -> SampleColumns:
    """A sample that names no shift is in the plant's shift of its time."""
    days = np.unique(samples.ticks // _DAY)
    near = np.unique(np.concatenate([days + step for step in (-2, -1, 0, 1)])).tolist()
    shifts, zone = list(plant.shifts.all()), plant.zone
    if not shifts:
        return samples
    spans = [shift.on(EPOCH.date() + timedelta(day), zone) for day in near for shift in shifts]
    starts, ends = np.array([(s.starts.timestamp(), s.ends.timestamp()) for s in spans]).T * 1e6
    at = np.searchsorted(ends, samples.ticks, "right").clip(max=len(spans) - 1)
    is_in = (starts[at] <= samples.ticks) & (samples.ticks < ends[at])
    found = Coded.of(["", *(shift.name for shift in shifts)], is_in * (at % len(shifts) + 1))
    return replace(samples, shifts=samples.shifts.otherwise(found))
