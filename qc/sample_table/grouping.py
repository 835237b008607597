"""Which rows make one sample. They need not be neighbours: a sheet may be sorted any way."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import groupby
from statistics import median

from qc.sample_table.rows import SAME_LABEL, Rows

_ONE_SITTING = timedelta(minutes=30)
# So many rows at one instant mean that the time is the sample's, not each piece's.
_STAMPED_TOGETHER = 4


def group(rows: Rows) -> list[list[int]]:
    """The positions of each sample's rows. Samples are in time order, then in the file's."""
    keys = list(zip(rows.labels, rows.kinds, strict=True))
    alike: dict[object, list[int]] = defaultdict(list)
    for place, key in enumerate(keys):
        alike[key].append(place)
    times = [at for at in rows.times if at]
    if not times:
        usual = median(len(list(block)) for _, block in groupby(keys))
        return sorted(part for places in alike.values() for part in _by_place(places, usual))

    pause = SAME_LABEL
    if not any(rows.labels):
        sharing = Counter(times)
        is_stamped = median(sharing[at] for at in times) >= _STAMPED_TOGETHER
        pause = timedelta.resolution if is_stamped else _ONE_SITTING
    parts = [part for places in alike.values() for part in _by_time(places, rows, times, pause)]
    return [sorted(part) for part in sorted(parts, key=lambda part: (times[part[0]], min(part)))]


def _by_time(
    places: list[int], rows: Rows, times: list[datetime], pause: timedelta
) -> Iterator[list[int]]:
    first, *rest = sorted(places, key=times.__getitem__)
    part = [first]
    for place in rest:
        gap, piece = times[place] - times[part[-1]], rows.pieces[place].label
        numbered_afresh = len(part) > 1 and piece and piece == rows.pieces[part[0]].label
        if gap >= pause or (numbered_afresh and (not rows.labels[place] or gap >= _ONE_SITTING)):
            yield part
            part = []
        part.append(place)
    yield part


def _by_place(places: list[int], usual: float) -> Iterator[list[int]]:
    """With no times, a label that comes back is a new sample if both together are too many."""
    part: list[int] = []
    for _, neighbours in groupby(enumerate(places), key=lambda pair: pair[1] - pair[0]):
        block = [place for _, place in neighbours]
        if part and 3 <= usual < len(part) + len(block):
            yield part
            part = []
        part += block
    yield part
