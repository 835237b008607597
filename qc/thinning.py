"""Which results a long chart draws."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django.db.models import QuerySet

from qc.kinds import Point
from qc.models import Line

MOST = 600  # about one for each pixel or two of a chart
_MOST_KEYS = 30_000  # SQLite takes 32,766 values in a query


def charted(line: Line, results: QuerySet[Any]) -> list[Any]:
    """Oldest first, with their samples."""
    in_order = results.order_by("tested_at", "place")
    keys = thinned(line.kind.points(in_order))
    # By key alone, or SQLite would walk the line's whole index again.
    every = results.model.objects.select_related("sample").order_by("tested_at", "place")
    parts = (keys[at : at + _MOST_KEYS] for at in range(0, len(keys), _MOST_KEYS))
    return [result for part in parts for result in every.filter(pk__in=part)]


def thinned(points: Sequence[Point], most: int = MOST) -> list[int]:
    """The keys of every marked point, both ends, and each stretch's highest and lowest values."""
    if len(points) <= most:
        return [key for key, _is_marked, _values in points]
    keys, marks, values = zip(*points, strict=True)
    kept, figures = np.array(marks, dtype=bool), np.array(values, dtype=float)
    kept[[0, -1]] = True
    sides = np.nan_to_num(np.hstack([figures, -figures]), nan=-np.inf)
    for stretch in np.array_split(np.arange(len(keys)), most // sides.shape[1]):
        kept[stretch[sides[stretch].argmax(axis=0)]] = True
    return [keys[place] for place in np.flatnonzero(kept)]
