"""Strength at another width and length (D1990 8.4.3)."""

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.d1990._findings import Floats
from ingrade.standards.d1990.names import require_property

CHARACTERISTIC_WIDTH = 7.25
CHARACTERISTIC_LENGTH = 144.0

# The exponents on width and on length. Thickness has none.
EXPONENTS = {"mor": (0.29, 0.14), "uts": (0.29, 0.14), "ucs": (0.13, 0.0), "moe": (0.0, 0.0)}


def adjust_for_size(
    property: str,
    values: ArrayLike,
    width: ArrayLike = CHARACTERISTIC_WIDTH,
    length: ArrayLike = CHARACTERISTIC_LENGTH,
    *,
    to_width: ArrayLike = CHARACTERISTIC_WIDTH,
    to_length: ArrayLike = CHARACTERISTIC_LENGTH,
) -> Floats:
    """Eq 2, in inches. Either end defaults to the characteristic size, 7.25 by 144 in."""
    require_property(property)
    on_width, on_length = EXPONENTS[property]
    factor = np.divide(width, to_width) ** on_width * np.divide(length, to_length) ** on_length
    return np.asarray(np.asarray(values, dtype=np.float64) * factor)
