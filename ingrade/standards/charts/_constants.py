"""The mean and sd of a normal subgroup's range and sd, in sigmas: d2, d3 and c4, for any size."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.charts._numbers import Floats, normal_cdf

Moments = Callable[[int], tuple[float, float]]
_STEP = 0.1


@cache
def _grid() -> tuple[Floats, Floats, Floats]:
    """The normal integral at x and at x + w, and the weights of w."""
    x = np.arange(-8, 8, _STEP)[:, None]
    nodes, weights = np.polynomial.legendre.leggauss(64)
    return normal_cdf(x), normal_cdf(x + (nodes + 1) * 7), weights * 7


@cache
def range_moments(n: int) -> tuple[float, float]:
    """Tippett's (1925) integrals."""
    low, high, weights = _grid()
    mean = float((1 - low**n - (1 - low) ** n).sum() * _STEP)
    square = 2 * float(((1 - high**n - (1 - low) ** n + (high - low) ** n) @ weights).sum() * _STEP)
    return mean, math.sqrt(square - mean**2)


def sd_moments(n: int) -> tuple[float, float]:
    c4 = math.sqrt(2 / (n - 1)) * math.exp(math.lgamma(n / 2) - math.lgamma((n - 1) / 2))
    return c4, math.sqrt(1 - c4**2)


def for_sizes(moments: Moments, sizes: NDArray[np.int64]) -> tuple[Floats, Floats]:
    """NaN for a subgroup of under two."""
    distinct, places = np.unique(sizes, return_inverse=True)
    table = np.array([moments(int(n)) if n > 1 else (np.nan, np.nan) for n in distinct])
    mean, sd = table.reshape(-1, 2)[places].T
    return mean, sd
