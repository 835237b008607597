"""Measurements taken together, which make one point of a chart."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ingrade.standards.charts._numbers import Floats, require
from ingrade.standards.errors import InputError


@dataclass(frozen=True)
class Subgroups:
    """In time order. A mean needs one value, and a range or sd two; with fewer they are NaN."""

    size: NDArray[np.int64]
    mean: Floats
    range: Floats
    sd: Floats
    values: Floats  # all that are present, in order

    @classmethod
    def of(cls, subgroups: Iterable[ArrayLike]) -> Self:
        """Each item is a subgroup's values, or one value. NaN and None are gaps."""
        try:
            rows = [np.ravel(np.asarray(row, dtype=np.float64)) for row in subgroups]
        except (TypeError, ValueError):
            raise InputError("The values must be numbers.") from None
        values = np.concatenate([np.empty(0), *rows])
        require(not (np.abs(values) > 1e100).any(), "values", "A value is too large to chart.")
        owner = np.repeat(np.arange(len(rows)), [len(row) for row in rows] or 0)
        values, owner = values[~np.isnan(values)], owner[~np.isnan(values)]
        size = np.bincount(owner, minlength=len(rows)).astype(np.int64)
        lowest, highest = np.full((2, len(rows)), np.nan)
        np.fmin.at(lowest, owner, values)
        np.fmax.at(highest, owner, values)
        # Summed from the lowest value, so that equal values have that mean and no spread at all.
        mean = lowest + np.bincount(owner, values - lowest[owner], len(rows)) / np.maximum(size, 1)
        squares = np.bincount(owner, (values - mean[owner]) ** 2, len(rows))
        sd = np.sqrt(squares / np.where(size > 1, size - 1, np.nan))
        return cls(size, mean, np.where(size > 1, highest - lowest, np.nan), sd, values)

    @classmethod
    def of_counts(cls, failed: Iterable[int], tested: Iterable[int]) -> Self:
        """For a p chart: so many pieces failed of so many tested."""
        failed, tested = list(failed), list(tested)
        require(len(failed) == len(tested), "failed", "Each subgroup needs both of its counts.")
        pairs = list(zip(failed, tested, strict=True))
        for bad, size in pairs:
            is_sound = 0 <= bad <= size and bad % 1 == size % 1 == 0
            require(is_sound, "failed", f"There can't be {bad} failures among {size} pieces.")
        return cls.of(np.arange(size) < bad for bad, size in pairs)

    def __len__(self) -> int:
        return len(self.size)

    @property
    def moving_range(self) -> Floats:
        """The step from the last mean before each. A gap is stepped over."""
        present = np.flatnonzero(self.size)
        steps = np.full(len(self), np.nan)
        steps[present[1:]] = np.abs(np.diff(self.mean[present]))
        return steps
