"""Results over time (D1990 14.2.2). The standard names no method, so this is InGrade's own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.d1990._findings import Floats
from ingrade.standards.d1990.deadlines import add_months
from ingrade.standards.d1990.monitoring import ALPHA
from ingrade.standards.errors import InputError
from ingrade.standards.statistics._arrays import floats

FEWEST_ROUNDS = 3
# With fewer, a median's error comes out far too small, and the round would steer the line.
FEWEST_PIECES = 10
_YEAR = 365.25
_FARTHEST_YEARS = 100


@dataclass(frozen=True)
class Estimate:
    """With its 95 % interval. An end is None where the sample is too small to give one."""

    value: float
    low: float | None
    high: float | None


@dataclass(frozen=True)
class Levels:
    """`median_error` is the standard error of the median's logarithm."""

    n: int
    mills: int
    mean: Estimate
    median: Estimate
    p05: Estimate
    median_error: float


def levels(values: ArrayLike, mills: Sequence[str] | None = None) -> Levels:
    """The intervals take the mill as the unit, and are never narrower than for single pieces."""
    from scipy.special import stdtrit

    x = floats(values)
    if mills and len(mills) != len(x):
        raise InputError("There must be one mill for each value.", field="mill")
    mills = [mill for mill, value in zip(mills or (), x, strict=False) if not math.isnan(value)]
    if not len(x := x[~np.isnan(x)]) or x.min() <= 0:
        raise InputError("There must be values, and each must be above zero.")
    n, named = len(x), len(set(mills) - {""})
    labels = [f"mill {mill}" if mill else str(i) for i, mill in enumerate(mills)]
    unit = np.unique(labels, return_inverse=True)[1] if named > 1 else np.arange(n)
    k = int(unit.max()) + 1
    t = float(stdtrit(k - 1, 0.975)) if k > 1 else math.nan

    def error(scores: Floats) -> float:
        totals = np.bincount(unit, scores - scores.mean())
        return math.sqrt(k / max(k - 1, 1) * float(totals @ totals)) / n

    def at(share: float) -> float:
        return float(np.quantile(x, min(max(share, 0), 1), method="weibull"))

    def share_error(share: float) -> float:
        return max(error((x <= at(share)).astype(np.float64)), math.sqrt(share * (1 - share) / n))

    def quantile(share: float) -> Estimate:
        """Woodruff's interval: that of the share below, read off the sorted values."""
        ends = (share + side * t * share_error(share) for side in (-1, 1))
        return Estimate(at(share), *(at(end) if 1 <= end * (n + 1) <= n else None for end in ends))

    mean, z = float(x.mean()), NormalDist().inv_cdf(0.975)
    reach = t * max(error(x), float(x.std(ddof=1)) / math.sqrt(n)) if n > 1 else None
    around = (None, None) if reach is None else (mean - reach, mean + reach)
    width = math.log(at(0.5 + z * share_error(0.5)) / at(0.5 - z * share_error(0.5)))
    return Levels(n, named, Estimate(mean, *around), quantile(0.5), quantile(0.05), width / (2 * z))


@dataclass(frozen=True)
class TrendPoint:
    """One round: its median, that median's `Levels.median_error`, and its action level."""

    day: date
    median: float
    error: float
    action_level: float


@dataclass(frozen=True)
class Trend:
    """A line through the logs of the rounds' medians. `rate` is its change a year, as a fraction.

    `reaches_on` is when a falling line meets `action_level`, the median of the rounds' own.
    `warning` says that this is no later than `horizon`, one review interval after the last round.
    """

    rounds: int
    rate: Estimate
    p_falling: float
    last_day: date
    last_median: float
    action_level: float
    reaches_on: date | None
    horizon: date

    @property
    def warning(self) -> bool:
        return self.reaches_on is not None and self.reaches_on <= self.horizon

    @property
    def significant(self) -> bool:
        return self.p_falling <= ALPHA

    def median_on(self, day: date) -> float:
        years = (day - self.last_day).days / _YEAR
        return self.last_median * math.pow(1 + self.rate.value, years)


def fit_trend(points: Sequence[TrendPoint], interval_years: int = 5) -> Trend | None:
    """A random-effects regression, so that a round counts once however many pieces it has.

    The variance between rounds is DerSimonian and Laird's, and the t test Knapp and Hartung's,
    never narrower than the plain one. None with under three rounds, or under a year of them.
    """
    from scipy.special import stdtr, stdtrit

    days = sorted(point.day for point in points)
    if len(days) < FEWEST_ROUNDS or (days[-1] - days[0]).days < 365:
        return None
    x = np.array([[1, (point.day - days[-1]).days / _YEAR] for point in points])
    y = np.log([point.median for point in points])
    variance, df = np.array([max(point.error, 1e-4) ** 2 for point in points]), len(points) - 2

    def fit(weights: Floats) -> tuple[Floats, Floats, float]:
        covariance = np.linalg.inv((x.T * weights) @ x).astype(np.float64)
        line = covariance @ (x.T * weights) @ y
        return line, covariance, float(weights @ (y - x @ line) ** 2)

    _, covariance, scatter = fit(1 / variance)
    scale = float((1 / variance).sum() - np.trace(covariance @ (x.T / variance**2) @ x))
    line, covariance, scatter = fit(1 / (variance + max(0, (scatter - df) / scale)))
    last, slope = line.tolist()
    error = math.sqrt(covariance[1, 1] * max(1, scatter / df))
    reach = float(stdtrit(df, 0.975)) * error
    level = float(np.median([point.action_level for point in points]))
    years = (math.log(level) - last) / slope if slope < -1e-9 else math.inf
    since = max(years * _YEAR, (days[0] - days[-1]).days)
    return Trend(
        rounds=len(points),
        rate=Estimate(*(math.expm1(slope + side * reach) for side in (0, -1, 1))),
        p_falling=float(stdtr(df, slope / error)),
        last_day=days[-1],
        last_median=math.exp(last),
        action_level=level,
        reaches_on=days[-1] + timedelta(round(since)) if years < _FARTHEST_YEARS else None,
        horizon=add_months(days[-1], 12 * interval_years),
    )
