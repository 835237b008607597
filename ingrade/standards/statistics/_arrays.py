"""What the statistics accept: any sequence of numbers, in which NaN is a missing value."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ingrade.standards.errors import InputError

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def floats(values: ArrayLike) -> Floats:
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("The values must be numbers.") from None
    if array.ndim != 1:
        raise InputError("The values must be one list of numbers.")
    if np.isinf(array).any():
        raise InputError("A value is infinite.")
    return array


def ordered(values: ArrayLike) -> Floats:
    """The values that are present, smallest first, so that row order can't change a sum."""
    array = floats(values)
    return np.sort(array[~np.isnan(array)])


def ordered_with_breaks(values: ArrayLike, broke: ArrayLike | None) -> tuple[Floats, Flags]:
    """As `ordered`, with whether each piece broke. A survivor follows a break of equal stress."""
    array = floats(values)
    flags = np.ones(len(array), dtype=bool) if broke is None else np.asarray(broke)
    if flags.shape != array.shape or (flags.size and flags.dtype != bool):
        raise InputError("`broke` needs True or False for each value.", field="broke")
    present = ~np.isnan(array)
    array, flags = array[present], flags[present].astype(bool)
    order = np.lexsort((~flags, array))
    return array[order], flags[order]


def require_fraction(**fractions: float) -> None:
    for name, value in fractions.items():
        if not 0 < value < 1:
            raise InputError(f"The {name} must lie between 0 and 1, not {value:g}.", field=name)
