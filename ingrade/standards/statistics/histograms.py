"""Histogram classes. The widths are InGrade's own: D1990 5.2 points to a table in D2915."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.errors import InputError
from ingrade.standards.statistics._arrays import ordered

CLASS_WIDTHS = {"mor": 500.0, "uts": 500.0, "ucs": 500.0, "moe": 100_000.0}
_FEWEST_CLASSES = 8
_MOST_CLASSES = 400


@dataclass(frozen=True)
class Histogram:
    """Class i holds the values from `edges[i]` up to, but not including, `edges[i + 1]`."""

    edges: tuple[float, ...]
    counts: tuple[int, ...]


def histogram(values: ArrayLike, max_width: float | None = None) -> Histogram | None:
    """Count in classes of a round width, at most `max_width`. None with no values.

    Only a wild value, which would need over 400 classes, makes them wider than that.
    """
    if max_width is not None and not max_width > 0:
        raise InputError("A class width must be above zero.", field="max_width")
    array = ordered(values)
    if not len(array):
        return None
    reach = float(array[-1] - array[0]) or abs(float(array[0])) or 1.0
    width = min(_round_width(reach / _FEWEST_CLASSES), max_width or math.inf)
    if reach / width > _MOST_CLASSES:
        width = _round_width(2.5 * reach / _MOST_CLASSES)
    classes = np.floor(np.round(array / width, 9)).astype(np.int64)
    first = int(classes[0])
    counts = np.bincount(classes - first)
    edges = (float(f"{(first + i) * width:.15g}") for i in range(len(counts) + 1))
    return Histogram(tuple(edges), tuple(counts.tolist()))


def _round_width(most: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that isn't above `most`."""
    power = math.pow(10, math.floor(math.log10(most)))
    return power * next((step for step in (5, 2) if step * power <= most), 1)
