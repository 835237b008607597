"""Comparing with a limit, and checking what a caller gives."""

import math

from numpy.typing import ArrayLike

from ingrade.standards.errors import InputError
from ingrade.standards.statistics._arrays import Floats, ordered

_ROUNDING = 1e-12


def at_least(value: float, limit: float) -> bool:
    """A value on the limit meets it, although in floats 0.115 - 0.1 may not be 0.015."""
    return bool(value >= limit - abs(limit) * _ROUNDING)


def round_up(count: float) -> int:
    return math.ceil(count * (1 - _ROUNDING))


def round_down(value: float, step: float) -> float:
    return float(step * math.floor(value / step * (1 + _ROUNDING)))


def require_positive(**figures: float | None) -> None:
    for name, value in figures.items():
        if value is not None and not 0 < value < math.inf:
            raise InputError(f"The {name.replace('_', ' ')} must be above zero.", field=name)


def results_of(values: ArrayLike) -> Floats:
    """Those that are present, smallest first."""
    array = ordered(values)
    if len(array) and array[0] <= 0:
        raise InputError("Each test result must be above zero.")
    return array


def cov_of(values: Floats) -> float:
    return float((values - values[0]).std(ddof=1) / values.mean())
