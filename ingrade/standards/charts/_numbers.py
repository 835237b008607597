"""The normal distribution without SciPy, which is slow to import, and a check of arguments."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ingrade.standards.errors import InputError

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_erfc = np.vectorize(math.erfc, otypes=[np.float64])


def normal_cdf(z: ArrayLike) -> Floats:
    return np.asarray(_erfc(np.asarray(z) / -math.sqrt(2)) / 2, dtype=np.float64)


def normal_pdf(z: Floats) -> Floats:
    return np.exp(-z * z / 2) / math.sqrt(2 * math.pi)


def require(is_sound: bool | np.bool_, field: str, cause: str) -> None:
    if not is_sound:
        raise InputError(cause, field=field)
