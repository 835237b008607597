"""The two-parameter Weibull fit, with survivors of a proof load censored. InGrade's own method."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.errors import InputError
from ingrade.standards.statistics._arrays import (
    Flags,
    Floats,
    ordered_with_breaks,
    require_fraction,
)

MIN_BREAKS = 3


@dataclass(frozen=True)
class WeibullFit:
    shape: float
    scale: float
    n: int
    breaks: int

    def quantile(self, fraction: float) -> float:
        require_fraction(fraction=fraction)
        return self.scale * math.pow(-math.log1p(-fraction), 1 / self.shape)

    @property
    def p05(self) -> float:
        return self.quantile(0.05)


def fit_weibull(values: ArrayLike, broke: ArrayLike | None = None) -> WeibullFit | None:
    """Maximum likelihood. Where `broke` is False, the value is a stress that the piece survived.

    None with under three breaks, with a value that isn't positive, or when no break is below
    the largest value, for then the likelihood has no maximum.
    """
    array, flags = ordered_with_breaks(values, broke)
    breaks = int(flags.sum())
    if breaks < MIN_BREAKS or array[0] <= 0 or array[flags][0] == array[-1]:
        return None
    logs = np.log(array / array[-1])  # none above zero, so no power overflows
    mean_break = float(logs[flags].mean())

    def slope(shape: float) -> float:
        weights = np.exp(shape * logs)
        return 1 / shape + mean_break - float((weights * logs).sum() / weights.sum())

    shape = _falling_root(slope, -1 / mean_break)
    scale = float(array[-1]) * math.pow(np.exp(shape * logs).sum() / breaks, 1 / shape)
    return WeibullFit(shape, scale, len(array), breaks)


def weibull_lower_bound(
    values: ArrayLike,
    broke: ArrayLike | None = None,
    fraction: float = 0.05,
    confidence: float = 0.75,
) -> float | None:
    """A one-sided likelihood-ratio bound on a percentile, or None where there is no fit.

    The confidence is a large-sample one: with 20 to 60 breaks, 75 % is nearer 70 % in truth.
    """
    if not 0.5 < confidence < 1:
        raise InputError("The confidence must lie between 0.5 and 1.", field="confidence")
    fit = fit_weibull(values, broke)
    if fit is None:
        return None
    array, flags = ordered_with_breaks(values, broke)
    estimate = fit.quantile(fraction)
    logs = np.log(array / estimate) * fit.shape  # in these units the fitted shape is 1
    hazard = -math.log1p(-fraction)
    floor = _profile(logs, flags, hazard) - NormalDist().inv_cdf(confidence) ** 2 / 2
    drop = _falling_root(lambda drop: _profile(logs + drop, flags, hazard) - floor, 0.5)
    return estimate * math.exp(-drop / fit.shape)


def _profile(logs: Floats, broke: Flags, hazard: float) -> float:
    """The log likelihood at its best shape, given logs of value / percentile."""
    breaks, total = int(broke.sum()), float(logs[broke].sum())

    def slope(shape: float) -> float:
        return breaks / shape + total - hazard * float((np.exp(shape * logs) * logs).sum())

    shape = _falling_root(slope, 1 / max(1.0, float(logs.max())))
    return breaks * math.log(shape) + shape * total - hazard * float(np.exp(shape * logs).sum())


def _falling_root(function: Callable[[float], float], guess: float) -> float:
    """The one positive root of a function that falls through zero."""
    from scipy.optimize import brentq

    low = high = guess
    while function(low) < 0:
        low, high = low / 2, low
    while function(high) >= 0:
        low, high = high, high * 2
    return float(brentq(function, low, high, xtol=1e-14 * low))


def share_below_bound(breaks: int, n: int, confidence: float = 0.75) -> float:
    """The exact binomial upper bound on the share of pieces weaker than the proof stress."""
    from scipy.special import betaincinv

    require_fraction(confidence=confidence)
    if not 0 <= breaks <= n:
        raise InputError(f"There can't be {breaks} breaks among {n} pieces.", field="breaks")
    return 1.0 if breaks == n else float(betaincinv(breaks + 1, n - breaks, confidence))
