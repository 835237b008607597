"""Which of a file's samples the line already has: the same time, label and test.

Equal values alone are no repeat. A sample that was since corrected or voided counts as stored, or
the file would bring it back; but one voided with its whole import may come again. A file with no
labels is matched by time, test and values.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from django.db.models import TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from ingrade import progress
from ingrade.tables import TableError
from ingrade.tables.cells import Indices
from ingrade.tables.labels import evened
from qc.checks.clock import moment, ticks
from qc.files.rows import entered_texts
from qc.models import Line, Piece
from qc.models.samples import SampleQuerySet, parsed_readings
from qc.sample_table import SampleColumns
from qc.sample_table.columns import FLAGS
from qc.sample_table.rows import Faults

_CHUNK = 5000  # pieces
_Pieces = Sequence[tuple[str, bool | None]]  # their readings as JSON, and whether they broke


def new_samples(line: Line, samples: SampleColumns) -> Indices:
    """Raises a `TableError` for those that would change a stored value."""
    everything = np.arange(len(samples))
    stored = line.samples.published().exclude(void__whole_import=True)
    if not during(stored, samples.ticks).exists():
        return everything
    found, faults = _Comparison(samples), Faults(samples.table)
    for chunk in samples.in_chunks(everything, _CHUNK):
        found.compare(during(stored, samples.ticks[chunk]), chunk)
        progress.report(progress.CHECKING, samples.starts[chunk[-1] + 1], samples.starts[-1])
    cause = _(
        "The line already has a sample with this time and label, and other values. "
        "Correct that one with a reason, or give this one its own label."
    )
    faults.at(samples.pieces.places[samples.starts[:-1][found.changed()]], "sample", cause)
    if faults.problems:
        raise TableError(faults.problems, samples.table.name, faults.unlisted)
    return everything[found.is_new]


def during(stored: SampleQuerySet, times: Indices) -> SampleQuerySet:
    first, last = times[[0, -1]].tolist()
    return stored.filter(tested_at__range=(moment(first), moment(last)))


class _Version(NamedTuple):
    key: int
    original: int  # shared by a sample and its corrections
    label: str
    shift: str


class _Comparison:
    def __init__(self, samples: SampleColumns) -> None:
        self.is_new = np.ones(len(samples), bool)
        self._samples = samples
        self._has_labels = samples.labels.filled.any()
        self._matched: set[int] = set()
        self._rivals: dict[int, set[int]] = {}  # the stored samples in a new one's place

    def changed(self) -> list[int]:
        """Those that stand in the place of a stored sample which the file lacks."""
        return [sample for sample, rivals in self._rivals.items() if rivals - self._matched]

    def compare(self, stored: SampleQuerySet, chunk: Indices) -> None:
        samples = self._samples
        times = samples.ticks[chunk].tolist()
        wanted, known = set(times), defaultdict(list)
        for key, original, label, shift, at, *test in stored.values_list(
            "pk", "original", "label", "shift", "tested_at", "purpose", "mode"
        ).iterator():
            if (tick := ticks(at)) in wanted:
                version = _Version(key, original or key, label, shift)
                known[tick, evened(label) if self._has_labels else "", *test].append(version)
        if not known:
            return
        theirs = _stored_pieces(each.key for versions in known.values() for each in versions)
        pieces = samples.pieces_of(chunk)
        broke = map(FLAGS.__getitem__, samples.pieces.broke[pieces].tolist())
        ours = zip(entered_texts(samples.pieces, pieces), broke, strict=True)
        names = (
            texts.take(chunk).tolist()
            for texts in (samples.labels, samples.purposes, samples.modes)
        )
        heads = zip(chunk.tolist(), samples.counts(chunk).tolist(), times, *names, strict=True)
        for sample, count, at, label, purpose, mode in heads:
            values = list(islice(ours, count))
            versions = known.get((at, label, purpose, mode), [])
            typed = known.get((at, "", purpose, mode), [])  # as typed in, it has no label
            same = (each for each in versions or typed if _are_same(values, theirs[each.key]))
            if self._has_labels:
                self._by_label(sample, versions, same)
            else:
                self._by_values(sample, versions, same)

    def _by_label(self, sample: int, versions: list[_Version], same: Iterator[_Version]) -> None:
        if next(same, None):
            self.is_new[sample] = False
        elif versions:
            self._rivals[sample] = {each.original for each in versions}

    def _by_values(self, sample: int, versions: list[_Version], same: Iterator[_Version]) -> None:
        """Where only days are given several samples share a time, so each is matched once."""
        if match := next((each for each in same if each.original not in self._matched), None):
            self.is_new[sample] = False
            self._matched.add(match.original)
        elif versions:
            shift = self._samples.shifts[sample].casefold()
            self._rivals[sample] = {
                each.original
                for each in versions
                if not each.label and shift in ("", each.shift.casefold())
            }


def _stored_pieces(samples: Iterable[int]) -> dict[int, list[tuple[str, bool | None]]]:
    found = defaultdict(list)
    rows = Piece.objects.filter(sample__in=list(samples))
    for sample, entered, broke in rows.values_list("sample", Cast("entered", TextField()), "broke"):
        found[sample].append((entered, broke))
    return found


def _are_same(ours: _Pieces, theirs: _Pieces) -> bool:
    return len(ours) == len(theirs) and all(
        our == their or _parsed(*our) == _parsed(*their) or _meaning(*our) == _meaning(*their)
        for our, their in zip(ours, theirs, strict=True)
    )


def _parsed(entered: str, broke: bool | None) -> object:
    return json.loads(entered), broke


def _meaning(entered: str, broke: bool | None) -> object:
    """The same in any unit, and with or without what goes without saying."""
    values = {name: r.base for name, r in parsed_readings(json.loads(entered)).items()}
    values.pop("span", None)
    return (broke is not False if values.keys() & {"mor", "uts"} else broke), values
