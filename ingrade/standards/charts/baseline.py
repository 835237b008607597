"""The center and spread of a baseline period, from which all later limits follow."""

import math
from dataclasses import dataclass

import numpy as np

from ingrade.standards.charts._constants import for_sizes, range_moments, sd_moments
from ingrade.standards.charts._numbers import require
from ingrade.standards.charts.design import Kind
from ingrade.standards.charts.subgroups import Subgroups


@dataclass(frozen=True)
class Baseline:
    """Store it, and the limits never move. A known target and sigma can be given directly."""

    center: float
    sigma: float  # of one value, in the short term; of one point, on an individuals chart
    subgroups: int | None = None  # how many it was estimated from

    def __post_init__(self) -> None:
        require(math.isfinite(self.center), "center", "The center must be a number.")
        require(0 < self.sigma < math.inf, "sigma", "Sigma must be greater than zero.")


def freeze(kind: Kind, period: Subgroups) -> Baseline:
    """Estimate the baseline of a chart of this kind from the subgroups of one period."""
    count = int(np.count_nonzero(period.size))
    require(count >= 2, "baseline", f"A baseline needs two subgroups or more; it has {count}.")
    center = float(period.values.mean())
    if kind == Kind.P:
        require_flags(period)
        cause = "A p chart's baseline needs both failures and passes. Choose a longer period."
        require(0 < center < 1, "baseline", cause)
        return Baseline(center, math.sqrt(center * (1 - center)), count)
    if kind == Kind.INDIVIDUALS:
        center = float(np.nanmean(period.mean))
    return Baseline(center, short_term_sigma(kind, period), count)


def short_term_sigma(kind: Kind, period: Subgroups) -> float:
    """The mean of each subgroup's unbiased estimate, or from moving ranges for single values."""
    several = int(np.count_nonzero(period.size > 1))
    if kind in (Kind.MEAN_RANGE, Kind.MEAN_SD):
        cause = "This chart needs subgroups of two values or more. Chart individuals instead."
        require(several >= 2, "kind", cause)
    elif kind == Kind.INDIVIDUALS:
        several = 0
    elif several <= np.count_nonzero(period.size) / 2:
        # Mostly single values: the odd pair among them is too little to take sigma from.
        period, several = Subgroups.of(period.values), 0
    if not several:
        estimates = period.moving_range / range_moments(2)[0]
    elif kind == Kind.MEAN_SD:
        estimates = period.sd / for_sizes(sd_moments, period.size)[0]
    else:
        estimates = period.range / for_sizes(range_moments, period.size)[0]
    sigma = float(np.nanmean(estimates))
    require(sigma > 0, "baseline", "The values don't vary, so they give no sigma.")
    return sigma


def require_flags(subgroups: Subgroups) -> None:
    cause = "A p chart counts failures: each value must be 1 (failed) or 0."
    require(np.isin(subgroups.values, (0, 1)).all(), "values", cause)
