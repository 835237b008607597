"""The Wilcoxon rank-sum test (D1990 3.2.8.1), computed as R 4.2's `wilcox.test` does."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.errors import InputError
from ingrade.standards.statistics._arrays import Floats, ordered

_EXACT_BELOW = 50


@dataclass(frozen=True)
class RankSumTest:
    """`w` counts the pairs in which the sample's value is the higher; a tie counts half."""

    w: float
    p_lower: float
    p_two_sided: float
    exact: bool


def rank_sum_test(sample: ArrayLike, baseline: ArrayLike) -> RankSumTest:
    """Is the sample lower than the baseline (`p_lower`), or different from it (`p_two_sided`)?

    Exact when both have under 50 values and none is tied; otherwise normal, with the tie and
    continuity corrections. When all values are equal both p-values are 1.
    """
    x, y = both_ordered(sample, baseline)
    n, m = len(x), len(y)
    w = float(np.searchsorted(y, x, "left").sum() + np.searchsorted(y, x, "right").sum()) / 2
    ties = _ties(np.concatenate([x, y]))
    if _is_exact(n, m, ties):
        at_most = _exact_cdf(n, m)
        nearer_tail = int(min(w, n * m - w))
        return RankSumTest(w, at_most[int(w)], min(1.0, 2 * at_most[nearer_tail]), exact=True)
    if min(x[0], y[0]) == max(x[-1], y[-1]):
        return RankSumTest(w, 1.0, 1.0, exact=False)
    excess, sigma = w - n * m / 2, _sigma(n, m, ties)
    two_sided = 2 * _normal_cdf(-max(abs(excess) - 0.5, 0) / sigma)
    return RankSumTest(w, _normal_cdf((excess + 0.5) / sigma), two_sided, exact=False)


def critical_w(x: Floats, y: Floats, alpha: float) -> int:
    """The largest W with a one-sided p of `alpha` or less, or under 0 if there is none.

    It is for a sample that has been shifted or scaled, so only ties within each side count.
    """
    n, m, ties = len(x), len(y), _ties(x) + _ties(y)
    if _is_exact(n, m, ties):
        return bisect_right(_exact_cdf(n, m), alpha) - 1
    return math.floor(n * m / 2 - 0.5 + NormalDist().inv_cdf(alpha) * _sigma(n, m, ties))


def interval_rank(x: Floats, y: Floats, tail: float) -> int:
    """The rank among all differences of a shift's lower limit, or under 1 if there is none."""
    n, m = len(x), len(y)
    if _is_exact(n, m, _ties(np.concatenate([x, y]))):
        return bisect_right(_exact_cdf(n, m), tail * (1 - 1e-12))
    sigma = _sigma(n, m, _ties(x) + _ties(y))
    return math.ceil(n * m / 2 - 0.5 + NormalDist().inv_cdf(tail) * sigma)


def both_ordered(sample: ArrayLike, baseline: ArrayLike) -> tuple[Floats, Floats]:
    x, y = ordered(sample), ordered(baseline)
    for name, values in (("baseline", y), ("sample", x)):
        if not len(values):
            raise InputError(f"The {name} has no values.", field=name)
    return x, y


def midranks(values: Floats) -> Floats:
    _, position, counts = np.unique(values, return_inverse=True, return_counts=True)
    ranks: Floats = (np.cumsum(counts) - (counts - 1) / 2)[position]
    return ranks


def _ties(values: Floats) -> float:
    counts = np.unique(values, return_counts=True)[1].astype(np.float64)
    return float((counts**3 - counts).sum())


def _is_exact(n: int, m: int, ties: float) -> bool:
    return n < _EXACT_BELOW and m < _EXACT_BELOW and not ties


def _sigma(n: int, m: int, ties: float) -> float:
    return math.sqrt(n * m / 12 * (n + m + 1 - ties / ((n + m) * (n + m - 1))))


def _normal_cdf(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2  # erfc keeps its digits far into the tail


@lru_cache(maxsize=32)
def _exact_cdf(n: int, m: int) -> tuple[float, ...]:
    """P(W <= w), from the Gaussian binomial coefficient in whole numbers, so 1/20 is 0.05."""
    ways = [1] + [0] * (n * m)
    for i in range(1, n + 1):
        for w in range(n * m, m + i - 1, -1):
            ways[w] -= ways[w - m - i]
        for w in range(i, n * m + 1):
            ways[w] += ways[w - i]
    total = math.comb(n + m, n)
    return tuple(count / total for count in accumulate(ways))
