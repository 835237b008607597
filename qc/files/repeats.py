"""Which of a file's samples the line already has: the same time, label and test.

Equal values alone are no repeat. A sample that was since corrected or voided counts as stored, or
the file would bring it back; but one voided with its whole import may come again.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np
from django.db.models import TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from ingrade import progress
from ingrade.tables import TableError
from ingrade.tables.cells import Indices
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
    is_new, faults = np.ones(len(samples), bool), Faults(samples.table)
    is_changed = np.zeros(len(samples), bool)
    for chunk in samples.in_chunks(everything, _CHUNK):
        _compare(during(stored, samples.ticks[chunk]), samples, chunk, is_new, is_changed)
        progress.report(progress.CHECKING, samples.starts[chunk[-1] + 1], samples.starts[-1])
    cause = _(
        "The line already has a sample with this time and label, and other values. "
        "Correct that one with a reason, or give this one its own label."
    )
    faults.at(samples.pieces.places[samples.starts[:-1][is_changed]], "sample", cause)
    if faults.problems:
        raise TableError(faults.problems, samples.table.name, faults.unlisted)
    return everything[is_new]


def during(stored: SampleQuerySet, times: Indices) -> SampleQuerySet:
    first, last = times[[0, -1]].tolist()
    return stored.filter(tested_at__range=(moment(first), moment(last)))


def _compare(
    stored: SampleQuerySet,
    samples: SampleColumns,
    chunk: Indices,
    is_new: Indices,
    is_changed: Indices,
) -> None:
    times = samples.ticks[chunk].tolist()
    wanted, known = set(times), defaultdict(list)
    for key, at, *named in stored.values_list(
        "pk", "tested_at", "label", "purpose", "mode"
    ).iterator():
        if (tick := ticks(at)) in wanted:
            known[tick, *named].append(key)
    if not known:
        return
    theirs = _stored_pieces(key for keys in known.values() for key in keys)
    pieces = samples.pieces_of(chunk)
    broke = map(FLAGS.__getitem__, samples.pieces.broke[pieces].tolist())
    ours = zip(entered_texts(samples.pieces, pieces), broke, strict=True)
    names = (
        texts.take(chunk).tolist() for texts in (samples.labels, samples.purposes, samples.modes)
    )
    heads = zip(chunk.tolist(), samples.counts(chunk).tolist(), times, *names, strict=True)
    for sample, count, at, label, purpose, mode in heads:
        values = list(islice(ours, count))
        versions = known.get((at, label, purpose, mode))
        typed = known.get((at, "", purpose, mode), ())  # it may have been typed in, with no label
        if any(_are_same(values, theirs[key]) for key in versions or typed):
            is_new[sample] = False
        elif versions:
            is_changed[sample] = True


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
