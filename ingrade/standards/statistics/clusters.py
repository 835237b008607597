"""Statistics that allow for pieces from one mill resembling each other. InGrade's own methods."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ingrade.standards.errors import InputError
from ingrade.standards.statistics._arrays import Floats, floats
from ingrade.standards.statistics.wilcoxon import midranks

Mills = Sequence[str | None]


@dataclass(frozen=True)
class MillAwareTest:
    p_lower: float
    t: float
    df: float
    paired: bool
    sample_mills: int
    baseline_mills: int


def mill_aware_test(
    sample: ArrayLike, sample_mills: Mills, baseline: ArrayLike, baseline_mills: Mills
) -> MillAwareTest | None:
    """A one-sided t test on each mill's mean of the pooled midranks.

    Paired when both sides have the same mills, else Welch's. Pieces with no mill are left out.
    None with under two mills a side, or when the mills' means don't vary.
    """
    from scipy.special import stdtr

    x, x_names, x_mill = _by_mill(sample, sample_mills)
    y, y_names, y_mill = _by_mill(baseline, baseline_mills)
    n, m = len(x_names), len(y_names)
    if min(n, m) < 2:
        return None
    ranks = midranks(np.concatenate([x, y]))
    a, b = _means(ranks[: len(x)], x_mill), _means(ranks[len(x) :], y_mill)
    paired = x_names == y_names
    parts = [a - b] if paired else [a, b]
    shares = [(float(part.var(ddof=1)) / len(part), len(part) - 1) for part in parts]
    variance = sum(share for share, _ in shares)
    if math.sqrt(variance) < 1e-12 * len(ranks):
        return None
    df = variance**2 / sum(share**2 / freedom for share, freedom in shares)
    t = float(a.mean() - b.mean()) / math.sqrt(variance)
    return MillAwareTest(float(stdtr(df, t)), t, df, paired, n, m)


def within_mill_correlation(values: ArrayLike, mills: Mills) -> float | None:
    """The intraclass correlation from a one-way analysis of variance, not less than zero.

    None with under two mills, with one piece a mill, or when all values are equal.
    """
    array, names, mill = _by_mill(values, mills)
    n, k = len(array), len(names)
    if k < 2 or n == k or array.min() == array.max():
        return None
    sizes, means = np.bincount(mill), _means(array, mill)
    between = float((sizes * (means - array.mean()) ** 2).sum()) / (k - 1)
    within = float(((array - means[mill]) ** 2).sum()) / (n - k)
    typical = (n - float((sizes**2).sum()) / n) / (k - 1)
    return max(0.0, (between - within) / (between + (typical - 1) * within))


def _by_mill(values: ArrayLike, mills: Mills) -> tuple[Floats, list[str], NDArray[np.intp]]:
    array = floats(values)
    if len(mills) != len(array):
        raise InputError("There must be one mill for each value.", field="mill")
    labels = np.array([mill or "" for mill in mills], dtype=str)
    known = ~np.isnan(array) & (labels != "")
    names, position = np.unique(labels[known], return_inverse=True)
    return array[known], names.tolist(), position


def _means(values: Floats, mill: NDArray[np.intp]) -> Floats:
    means: Floats = np.bincount(mill, values) / np.bincount(mill)
    return means
