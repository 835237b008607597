"""Which rows make one sample. They need not be neighbours: a sheet may be sorted any way."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from ingrade.tables.cells import Indices, Mask
from ingrade.tables.coded import last_where
from ingrade.tables.times import MICROSECOND, NO_TIME
from qc.sample_table.rows import SAME_LABEL, Rows

_ONE_SITTING = timedelta(minutes=30) // MICROSECOND
# So many rows at one instant mean that the time is the sample's, not each piece's.
_STAMPED_TOGETHER = 4


def group(rows: Rows) -> tuple[Indices, Indices]:
    """The rows sample by sample, and where each sample starts among them."""
    keys = rows.keys()
    order = np.lexsort((rows.times, keys))
    begins = np.diff(keys[order], prepend=-1) != 0
    if rows.times[0] == NO_TIME:
        _part_by_place(keys, order, begins)
    else:
        _part_by_time(rows, order, begins)
    return in_time_order(order, begins, rows.times)


def in_time_order(
    order: Indices, begins: Mask, times: NDArray[np.int64]
) -> tuple[Indices, Indices]:
    """Samples by their earliest time and then by the file's order, and their rows by the file's."""
    firsts = np.flatnonzero(begins)
    earliest = np.minimum.reduceat(times[order], firsts)
    ranking = np.lexsort((np.minimum.reduceat(order, firsts), earliest))
    ranks = np.empty(len(firsts), np.int32)
    ranks[ranking] = np.arange(len(firsts))
    sample_of = np.empty(len(order), np.int32)
    sample_of[order] = ranks[np.cumsum(begins, dtype=np.int32) - 1]
    places = np.argsort(sample_of, kind="stable").astype(np.int32)
    return places, np.append(0, np.cumsum(np.bincount(sample_of)))


def _part_by_time(rows: Rows, order: Indices, begins: Mask) -> None:
    pause = SAME_LABEL
    if not rows.labels.filled.any():
        sharing = np.unique(rows.times, return_counts=True)[1]
        is_stamped = np.median(np.repeat(sharing, sharing)) >= _STAMPED_TOGETHER
        pause = 1 if is_stamped else _ONE_SITTING
    gaps = np.diff(rows.times[order], prepend=0)
    is_open = ~rows.uuids.filled[order]
    begins |= (gaps >= pause) & is_open
    pieces = rows.pieces.codes[order]
    numbered_afresh = (pieces != 0) & (pieces == pieces[last_where(begins)]) & ~begins & is_open
    numbered_afresh &= ~rows.labels.filled[order] | (gaps >= _ONE_SITTING)
    for at in np.flatnonzero(numbered_afresh):
        begins[at] = not begins[at - 1]  # straight after itself, it is the same piece twice


def _part_by_place(keys: Indices, order: Indices, begins: Mask) -> None:
    """With no times, a label that comes back is a new sample if both together are too many."""
    usual = np.median([len(list(block)) for _, block in groupby(keys.tolist())])
    size = 0
    for first, count in _blocks(begins | (np.diff(order, prepend=-2) != 1)):
        begins[first] |= 3 <= usual < size + count
        size = count if begins[first] else size + count


def _blocks(begins: Mask) -> Iterator[tuple[int, int]]:
    firsts = np.flatnonzero(begins)
    return zip(firsts.tolist(), np.diff(firsts, append=len(begins)).tolist(), strict=True)
