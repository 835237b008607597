"""The Hodges-Lehmann shift, found without listing every pair of pieces."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ingrade.standards.statistics._arrays import Floats, require_fraction
from ingrade.standards.statistics.wilcoxon import both_ordered, interval_rank


@dataclass(frozen=True)
class Shift:
    """Sample minus baseline. `interval` is None when the samples are too small for one."""

    estimate: float
    interval: tuple[float, float] | None
    confidence: float


def hodges_lehmann(sample: ArrayLike, baseline: ArrayLike, confidence: float = 0.95) -> Shift:
    """The median of all differences, with the interval that inverts the rank-sum test."""
    require_fraction(confidence=confidence)
    x, y = both_ordered(sample, baseline)
    differences, pairs = Differences(x, y), len(x) * len(y)
    middle = [differences.at(rank) for rank in {(pairs + 1) // 2, pairs // 2 + 1}]
    rank = interval_rank(x, y, (1 - confidence) / 2)
    interval = (differences.at(rank), differences.at(pairs + 1 - rank)) if rank >= 1 else None
    return Shift(sum(middle) / len(middle), interval, confidence)


class Differences:
    """The order statistics of every x - y, in memory that grows with n + m rather than n * m."""

    def __init__(self, x: Floats, y: Floats) -> None:
        # Equal values are merged, so no one difference can come from more than n of the pairs.
        self._x, self._x_counts = np.unique(x, return_counts=True)
        self._minus_y, self._y_counts = np.unique(-y, return_counts=True)
        self._y_below = np.concatenate([[0], np.cumsum(self._y_counts)])

    def at(self, rank: int) -> float:
        """Halve a range of differences until it holds few enough pairs to sort."""
        rows, columns = len(self._x), len(self._minus_y)
        low, high = self._x[0] + self._minus_y[0], self._x[-1] + self._minus_y[-1]
        start, stop = np.zeros(rows, dtype=np.intp), np.full(rows, columns, dtype=np.intp)
        while (stop - start).sum() > 2 * (rows + columns):
            middle = low / 2 + high / 2
            if not low < middle < high:
                return float(middle)
            cut = np.searchsorted(self._minus_y, middle - self._x, "right")
            if self._pairs_before(cut) >= rank:
                high, stop = middle, cut
            else:
                low, start = middle, cut
        lengths = stop - start
        row = np.repeat(np.arange(rows), lengths)
        column = np.arange(len(row)) + np.repeat(stop - np.cumsum(lengths), lengths)
        candidates = self._x[row] + self._minus_y[column]
        order = np.argsort(candidates)
        reached = np.cumsum((self._x_counts[row] * self._y_counts[column])[order])
        return float(candidates[order[np.searchsorted(reached, rank - self._pairs_before(start))]])

    def _pairs_before(self, cut: NDArray[np.intp]) -> int:
        return int(self._x_counts @ self._y_below[cut])
