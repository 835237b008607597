"""Lower tolerance limits; by default of 95 % content and 75 % confidence (D1990 3.2.13)."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.errors import InputError
from ingrade.standards.statistics._arrays import ordered, ordered_with_breaks, require_fraction
from ingrade.standards.statistics.percentiles import OrderStatistic, at_rank


@dataclass(frozen=True)
class ParametricLimit:
    """A limit of the form mean - K s.

    For a lognormal limit `mean`, `sd` and `standard_error` are of the natural logs, which makes
    the standard error a fraction of the limit. `value` is always in the data's unit.
    """

    value: float
    n: int
    mean: float
    sd: float
    k: float
    standard_error: float


def _confidence_of(rank: float, n: int, content: float) -> float:
    """P(Binomial(n, 1 - content) >= rank)."""
    from scipy.special import betainc

    return float(betainc(rank, n - rank + 1, 1 - content))


def tolerance_rank(n: int, content: float = 0.95, confidence: float = 0.75) -> int | None:
    """The largest rank that is a tolerance limit, or None when even the smallest value isn't."""
    require_fraction(content=content, confidence=confidence)
    ranks = range(1, n + 1)
    return (
        bisect_left(ranks, True, key=lambda r: _confidence_of(r, n, content) < confidence) or None
    )


def fractional_rank(n: int, content: float, confidence: float) -> float:
    """The rank, not a whole one, at which the confidence is met exactly."""
    from scipy.optimize import brentq

    return float(brentq(lambda r: _confidence_of(r, n, content) - confidence, 1e-9, n + 1 - 1e-9))


def pieces_for_rank(rank: int = 1, content: float = 0.95, confidence: float = 0.75) -> int:
    """The fewest pieces whose value of this rank is a tolerance limit: 28, 53, 78, 102, ..."""
    require_fraction(content=content, confidence=confidence)
    if rank < 1:
        raise InputError("A rank counts from 1.", field="rank")
    sizes = range(rank, 2**31)
    return rank + bisect_left(
        sizes, True, key=lambda n: _confidence_of(rank, n, content) >= confidence
    )


def nonparametric_limit(
    values: ArrayLike,
    content: float = 0.95,
    confidence: float = 0.75,
    *,
    broke: ArrayLike | None = None,
) -> OrderStatistic | None:
    """The value at `tolerance_rank`, never interpolated (GTR-126 E.5). None with too few pieces."""
    array, flags = ordered_with_breaks(values, broke)
    rank = tolerance_rank(len(array), content, confidence)
    return None if rank is None else at_rank(array, flags, rank)


def tolerance_factor(n: int, content: float = 0.95, confidence: float = 0.75) -> float:
    """The exact one-sided K for a normal population, from the noncentral t."""
    from scipy.special import nctdtrit

    require_fraction(content=content, confidence=confidence)
    if n < 2:
        raise InputError("A tolerance factor needs at least two pieces.", field="n")
    root = math.sqrt(n)
    return float(nctdtrit(n - 1, NormalDist().inv_cdf(content) * root, confidence)) / root


def normal_limit(
    values: ArrayLike, content: float = 0.95, confidence: float = 0.75
) -> ParametricLimit | None:
    """mean - K s, or None with under two values.

    The standard error, s √(1/n + K² / 2(n - 1)), is InGrade's own choice of a textbook formula.
    """
    array = ordered(values)
    n = len(array)
    if n < 2:
        return None
    k = tolerance_factor(n, content, confidence)
    # Centred on one value, so that equal values give a deviation of exactly zero.
    mean, sd = float(array[0] + (array - array[0]).mean()), float((array - array[0]).std(ddof=1))
    error = sd * math.sqrt(1 / n + k**2 / (2 * (n - 1)))
    return ParametricLimit(mean - k * sd, n, mean, sd, k, error)


def lognormal_limit(
    values: ArrayLike, content: float = 0.95, confidence: float = 0.75
) -> ParametricLimit | None:
    """The normal limit of the logs. None with under two values, or with one that isn't positive."""
    array = ordered(values)
    logs = normal_limit(np.log(array), content, confidence) if (array > 0).all() else None
    if logs is None:
        return None
    value = math.exp(logs.value) if logs.sd else float(array[0])
    return ParametricLimit(value, logs.n, logs.mean, logs.sd, logs.k, logs.standard_error)
