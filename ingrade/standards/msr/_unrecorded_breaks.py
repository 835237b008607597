"""The Weibull fit when some pieces are known only to have broken under a stress."""

import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np

from ingrade.standards.charts._numbers import Flags, Floats
from ingrade.standards.statistics import WeibullFit

_HAZARD = -math.log(0.95)


def refit(
    start: WeibullFit, stresses: Floats, broke: Flags, broke_under: Floats, confidence: float
) -> tuple[WeibullFit, float]:
    """`start` with the left-censored pieces, and a likelihood-ratio bound on its 5th percentile."""
    from scipy.optimize import brentq, minimize_scalar

    # In these units the first fit has a shape of 1 and its 5th percentile at 0.
    def scaled(values: Floats) -> Floats:
        return np.log(values / start.p05) * start.shape

    breaks = scaled(stresses[broke])
    known, known_counts = np.unique(scaled(stresses), return_counts=True)
    under, under_counts = np.unique(scaled(broke_under), return_counts=True)

    def likelihood(log_shape: float, p05: float) -> float:
        shape = math.exp(log_shape)

        def hazard(logs: Floats) -> Floats:
            return _HAZARD * np.exp(np.clip(shape * (logs - p05), -300, 100))

        densities = len(breaks) * log_shape + shape * (breaks - p05).sum()
        failures = under_counts @ np.log(-np.expm1(-hazard(under)))
        return float(densities - known_counts @ hazard(known) + failures)

    def peak(function: Callable[[float], float]) -> tuple[float, float]:
        found = minimize_scalar(lambda x: -function(x), bracket=(-0.1, 0), tol=1e-10)
        return float(found.x), -float(found.fun)

    def profile(p05: float) -> tuple[float, float]:
        return peak(lambda log_shape: likelihood(log_shape, p05))

    best, height = peak(lambda p05: profile(p05)[1])
    floor = height - NormalDist().inv_cdf(confidence) ** 2 / 2
    reach = 0.5
    while profile(best - reach)[1] > floor:
        reach *= 2
    bound = float(brentq(lambda p05: profile(p05)[1] - floor, best - reach, best))
    shape = start.shape * math.exp(profile(best)[0])
    scale = start.p05 * math.exp(best / start.shape) / _HAZARD ** (1 / shape)
    fit = WeibullFit(shape, scale, start.n + len(broke_under), start.breaks + len(broke_under))
    return fit, start.p05 * math.exp(bound / start.shape)
