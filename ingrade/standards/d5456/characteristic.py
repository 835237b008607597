"""Characteristic values (7.2), and whether a sample is large enough for them (6.2)."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.d5456._numbers import at_least, cov_of, results_of
from ingrade.standards.d5456.names import Distribution, Property
from ingrade.standards.errors import InputError
from ingrade.standards.statistics import (
    ParametricLimit,
    lognormal_limit,
    nonparametric_limit,
    normal_limit,
    tolerance_factor,
)
from ingrade.standards.statistics._arrays import Floats
from ingrade.standards.steps import OURS, Step

LEAST_FOR_LIMIT = 53
LEAST_FOR_MEAN = 30
PRECISION = 0.05
_MOST_PIECES = 1_000_000


@dataclass(frozen=True)
class Fit:
    """A least-squares line through the sorted values, or their logs, on their normal scores."""

    distribution: Distribution
    standard_error: float  # of the estimate, in psi for both distributions
    values: Floats = field(repr=False, compare=False)
    fitted: Floats = field(repr=False, compare=False)
    probabilities: Floats = field(repr=False, compare=False)


@dataclass(frozen=True)
class Characteristic:
    """`relative_error` is a limit's standard error, or half of a mean's 75 % interval, as a
    fraction. `more_needed` assumes that the spread stays, and is None if no number would do."""

    n: int
    distribution: Distribution | None
    value: float | None
    mean: float | None
    sd: float | None
    cov: float | None
    relative_error: float | None
    least: int
    more_needed: int | None
    fits: tuple[Fit, ...] = ()
    steps: tuple[Step, ...] = ()

    @property
    def enough(self) -> bool:
        return self.more_needed == 0

    @property
    def precise(self) -> bool:
        return self.relative_error is not None and at_least(PRECISION, self.relative_error)

    @property
    def shortfall(self) -> str:
        """Why the sample isn't enough, or nothing."""
        if self.enough:
            return ""
        if self.more_needed is None:
            return "The results spread too widely for this distribution to give a usable limit."
        if self.n + self.more_needed == self.least or self.relative_error is None:
            return f"It needs {self.least} pieces: {self.more_needed} more than the {self.n} here."
        what = "The limit's standard error is"
        if self.distribution == Distribution.MEAN:
            what = "The mean is known only within"
        return (
            f"{what} {100 * self.relative_error:.2f} %, and 5 % is the most allowed. "
            f"At this spread it needs about {self.more_needed:,} more than the {self.n:,} pieces."
        )


def fit_distributions(values: ArrayLike) -> tuple[Fit, ...]:
    """The normal and the lognormal fit of 7.2.1.2, or neither with under three values."""
    from scipy.special import ndtri

    array = results_of(values)
    n = len(array)
    if n < 3:
        return ()
    probabilities = (np.arange(1, n + 1) - 0.375) / (n + 0.25)
    scores = ndtri(probabilities)

    def line(ys: Floats) -> Floats:
        return np.asarray(ys.mean() + scores * (scores @ (ys - ys[0])) / (scores @ scores))

    lines = {Distribution.NORMAL: line(array), Distribution.LOGNORMAL: np.exp(line(np.log(array)))}
    return tuple(
        Fit(name, math.sqrt(((array - ys) ** 2).sum() / (n - 2)), array, ys, probabilities)
        for name, ys in lines.items()
    )


def characteristic_value(
    name: Property, values: ArrayLike, distribution: Distribution | None = None
) -> Characteristic:
    """A mean, or the 5th percentile's tolerance limit at 75 % confidence.

    With no distribution named, the fit with the lesser standard error of estimate decides.
    """
    array = results_of(values)
    n, least = len(array), LEAST_FOR_MEAN if name.by_mean else LEAST_FOR_LIMIT
    if distribution and (distribution == Distribution.MEAN) != name.by_mean:
        basis = "its mean" if name.by_mean else "a tolerance limit"
        raise InputError(f"{name.label} is judged by {basis}.", field="distribution")
    chosen = Distribution.MEAN if name.by_mean else distribution and Distribution(distribution)
    if n < 3:
        return Characteristic(n, chosen, None, None, None, None, None, least, least - n)

    mean, cov = float(array.mean()), cov_of(array)
    fits = () if name.by_mean else fit_distributions(array)
    steps = []
    if chosen is None:
        chosen = min(fits, key=lambda fit: fit.standard_error).distribution
        errors = {f"{fit.distribution} (psi)": fit.standard_error for fit in fits}
        formula = "the lesser standard error of estimate, fitted on normal scores"
        steps.append(Step("Distribution", "D5456 7.2.1.2", errors, str(chosen), formula=formula))

    value, error_at, step = _estimate(name, array, chosen)
    error = error_at(n) if error_at else None
    steps.append(step)
    if error is not None and math.isfinite(error):
        steps.append(_error_step(chosen, n, error))
    else:
        error = None
    more = _more_needed(n, least, error_at)
    return Characteristic(
        n, chosen, value, mean, cov * mean, cov, error, least, more, fits, tuple(steps)
    )


ErrorAt = Callable[[int], float]


def _estimate(
    name: Property, array: Floats, chosen: Distribution
) -> tuple[float | None, ErrorAt | None, Step]:
    """The value, its relative error at any sample size, and its step."""
    from scipy.special import stdtrit

    n, title = len(array), "Characteristic value"
    if chosen == Distribution.MEAN:
        mean, cov = float(array.mean()), cov_of(array)
        clause = {"e": "D5456 7.2.2", "f": "D5456 7.2.3"}.get(name[0], OURS)
        step = Step(title, clause, {"n": n}, mean, "psi", "the mean")
        return mean, lambda size: float(stdtrit(size - 1, 0.875)) * cov / math.sqrt(size), step
    if chosen == Distribution.NONPARAMETRIC:
        found = nonparametric_limit(array)
        value, ranked = (found.value, int(found.rank)) if found else (None, None)
        formula = "the value at the tolerance limit's rank"
        return (
            value,
            None,
            Step(title, "D5456 7.2.1", {"n": n, "rank": ranked}, value, "psi", formula),
        )
    logs = chosen == Distribution.LOGNORMAL
    limit = (lognormal_limit if logs else normal_limit)(array)
    assert limit is not None
    inputs = {"n": n, "mean": limit.mean, "s": limit.sd, "K": limit.k}
    formula = "exp(mean - K s), on the logs" if logs else "mean - K s"
    step = Step(title, "D5456 7.2.1", inputs, limit.value, "psi", formula)
    return limit.value, lambda size: _limit_error(limit, size, logs), step


def _limit_error(limit: ParametricLimit, n: int, logs: bool) -> float:
    k = tolerance_factor(n)
    error = limit.sd * math.sqrt(1 / n + k**2 / (2 * (n - 1)))
    value = 1.0 if logs else limit.mean - k * limit.sd
    return error / value if value > 0 else math.inf


def _error_step(chosen: Distribution, n: int, error: float) -> Step:
    if chosen == Distribution.MEAN:
        title, formula = "Precision of the mean, for 6.2.4", "t COV / √n, t two-sided at 75 %"
    else:
        title = "Standard error of the limit, for 6.2.3.1"
        formula = "s √(1/n + K² / 2(n - 1)), relative to the limit"
    return Step(title, OURS, {"n": n, "most allowed (%)": 5}, 100 * error, "%", formula)


def _more_needed(n: int, least: int, error_at: ErrorAt | None) -> int | None:
    start = max(n, least)
    if error_at is None or at_least(PRECISION, error_at(start)):
        return start - n
    sizes = range(start, start + _MOST_PIECES)
    index = bisect_left(sizes, True, key=lambda size: at_least(PRECISION, error_at(size)))
    return sizes[index] - n if index < len(sizes) else None
