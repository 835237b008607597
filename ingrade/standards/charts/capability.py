"""How a process's spread compares with its specification."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.charts._constants import for_sizes, range_moments
from ingrade.standards.charts._numbers import normal_cdf, require
from ingrade.standards.charts.baseline import short_term_sigma
from ingrade.standards.charts.design import Kind
from ingrade.standards.charts.subgroups import Subgroups


@dataclass(frozen=True)
class Capability:
    """Cp and Cpk use the short-term sigma; Pp and Ppk the sd of all values, drift included.

    The indices assume normal values from a process in control. Cp and Pp need both limits.
    """

    n: int
    mean: float
    sigma: float
    sd: float
    cp: float | None
    cpk: float
    pp: float | None
    ppk: float
    expected_outside: float  # a fraction, for normal values of this mean and sd
    observed_outside: float


def capability(
    data: Subgroups,
    lower: float | None = None,
    upper: float | None = None,
    *,
    between: bool = False,
) -> Capability:
    """For single values against the specification. One on a limit is inside it.

    Say `between` where a subgroup is several points on one board. Sigma then takes in the
    variation from board to board too, without which Cp and Cpk would flatter the process.
    """
    given = [limit for limit in (lower, upper) if limit is not None]
    require(bool(given), "lower", "Give a lower or an upper specification limit.")
    require(all(map(math.isfinite, given)), "lower", "A specification limit must be a number.")
    low, high = -math.inf if lower is None else lower, math.inf if upper is None else upper
    require(low < high, "lower", "The lower limit must be under the upper; they look reversed.")
    values = data.values
    require(len(values) >= 2, "values", "Capability needs two values or more.")
    mean, sd = float(values.mean()), float(values.std(ddof=1))
    # A CUSUM takes subgroups or single values, as they come.
    sigma = _between_and_within(data) if between else short_term_sigma(Kind.CUSUM, data)
    nearest, has_both = min(mean - low, high - mean), len(given) == 2
    return Capability(
        n=len(values),
        mean=mean,
        sigma=sigma,
        sd=sd,
        cp=(high - low) / (6 * sigma) if has_both else None,
        cpk=nearest / (3 * sigma),
        pp=(high - low) / (6 * sd) if has_both else None,
        ppk=nearest / (3 * sd),
        expected_outside=float(normal_cdf([(low - mean) / sd, (mean - high) / sd]).sum()),
        observed_outside=count_outside(values, lower, upper) / len(values),
    )


def count_outside(values: ArrayLike, lower: float | None, upper: float | None) -> int:
    low, high = -math.inf if lower is None else lower, math.inf if upper is None else upper
    return int(np.count_nonzero(np.less(values, low) | np.greater(values, high)))


def _between_and_within(data: Subgroups) -> float:
    """The moving range of the means has a part of the variation within, which is taken out."""
    sizes = data.size[data.size > 0]
    require(len(sizes) >= 2, "values", "Capability needs two subgroups or more.")
    of_means = float(np.nanmean(data.moving_range)) / range_moments(2)[0]
    ranges = data.range / for_sizes(range_moments, data.size)[0]
    within = float(np.nanmean(ranges)) if (sizes > 1).any() else 0.0
    sigma = math.sqrt(max(0.0, of_means**2 - within**2 * float(np.mean(1 / sizes))) + within**2)
    require(sigma > 0, "values", "The values don't vary, so they give no sigma.")
    return sigma
