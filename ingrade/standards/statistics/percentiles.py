"""Nonparametric percentiles and their confidence intervals (FPL-GTR-126 E.5)."""

import math
from dataclasses import dataclass
from statistics import NormalDist

from numpy.typing import ArrayLike

from ingrade.standards.statistics._arrays import (
    Flags,
    Floats,
    ordered_with_breaks,
    require_fraction,
)


@dataclass(frozen=True)
class OrderStatistic:
    """The value at a rank, counted from 1 for the smallest.

    `beyond_sample`: the rank lies outside the sample, and the nearest value stands in.
    `censored`: a piece at or below the rank didn't break, so the true figure is `at_least`
    or more, and `value` is None.
    """

    at_least: float
    rank: float
    beyond_sample: bool = False
    censored: bool = False

    @property
    def value(self) -> float | None:
        return None if self.censored else self.at_least


def at_rank(values: Floats, broke: Flags, rank: float) -> OrderStatistic:
    held = min(max(rank, 1), len(values))
    below, above = math.floor(held), math.ceil(held)
    low, high = float(values[below - 1]), float(values[above - 1])
    return OrderStatistic(
        low + (held - below) * (high - low), rank, held != rank, not broke[:above].all()
    )


def percentile_rank(n: int, fraction: float = 0.05) -> float:
    """The rank of a percentile, fraction (n + 1)."""
    require_fraction(fraction=fraction)
    return round(fraction * (n + 1), 9)  # in floats, 0.05 * 60 is a hair over 3


def percentile(
    values: ArrayLike, fraction: float = 0.05, *, broke: ArrayLike | None = None
) -> OrderStatistic | None:
    """The point estimate, interpolated between neighbours (GTR-126 E.5). None with no values."""
    array, flags = ordered_with_breaks(values, broke)
    return at_rank(array, flags, percentile_rank(len(array), fraction)) if len(array) else None


def interval_ranks(n: int, fraction: float = 0.05, confidence: float = 0.75) -> tuple[float, float]:
    """The unrounded ranks of a two-sided interval: p(n + 1) ∓ z √(p(1 - p)(n + 2)).

    GTR-126 prints no formula. This one meets the ranks of its Figure 14 within 0.01.
    """
    require_fraction(confidence=confidence)
    centre = percentile_rank(n, fraction)
    reach = NormalDist().inv_cdf((1 + confidence) / 2) * math.sqrt(
        fraction * (1 - fraction) * (n + 2)
    )
    return centre - reach, centre + reach


def percentile_interval(
    values: ArrayLike,
    fraction: float = 0.05,
    confidence: float = 0.75,
    *,
    broke: ArrayLike | None = None,
) -> tuple[OrderStatistic, OrderStatistic] | None:
    """The interval, with its ranks rounded outwards (GTR-126 E.5). None with no values."""
    array, flags = ordered_with_breaks(values, broke)
    if not len(array):
        return None
    low, high = interval_ranks(len(array), fraction, confidence)
    return at_rank(array, flags, math.floor(low)), at_rank(array, flags, math.ceil(high))
