"""Properties and dimensions at another moisture content (D1990 Annex A1 and Appendix X1)."""

import re
from enum import StrEnum
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.d1990._findings import Floats
from ingrade.standards.d1990.names import require_property
from ingrade.standards.errors import InputError

STANDARD_MOISTURE = 15.0
MODEL_RANGE = (8.0, 23.0)

# B1 and B2 of Tables A1.1 and A1.2.
CONSTANTS = {"mor": (2415, 40), "uts": (3150, 80), "ucs": (1400, 34), "moe": (1.857, 0.0237)}
# A and C of A1.3.
NORMALIZING = {"mor": (10120.45, 1000.0), "uts": (7452.79, 0.0), "ucs": (5785.0, 0.0)}
# a and b of X1.2, by whether the species shrinks little.
_SHRINKAGE = {
    False: {"width": (6.031, 0.215), "thickness": (5.062, 0.181)},
    True: {"width": (3.454, 0.157), "thickness": (2.816, 0.128)},
}
# European redwood is the trade's name for Scots pine.
_SHRINKS_LITTLE = re.compile("(?<!european)redwood|westernredcedar|(northern|eastern)whitecedar")


class MoistureModel(StrEnum):
    D1990 = "d1990"
    COMPOUND_INTEREST = "compound"  # for MOE only; it made the printed example of GTR-126 E.4.2


def adjust_for_moisture(
    property: str,
    values: ArrayLike,
    moisture: ArrayLike,
    target: ArrayLike = STANDARD_MOISTURE,
    *,
    model: MoistureModel = MoistureModel.D1990,
    normalizer: float | None = None,
) -> Floats:
    """Annex A1, with moisture in percent, held within 8 to 23 (GTR-126 D.6).

    `normalizer` is B of A1.3: the species' mean for Select Structural 2x4s at 15 %.
    """
    require_property(property)
    before = np.asarray(values, dtype=np.float64)
    start, end = (
        np.clip(np.asarray(m, dtype=np.float64), *MODEL_RANGE) for m in (moisture, target)
    )
    b1, b2 = CONSTANTS[property]
    if property == "moe":
        if model == MoistureModel.COMPOUND_INTEREST:
            return np.asarray(before * 1.02 ** (start - end))
        return np.asarray(before * ((b1 - b2 * end) / (b1 - b2 * start)))
    scale, scaled = 1.0, before
    if normalizer is not None:
        if not normalizer > 0:
            raise InputError("The normalizer must be above zero (D1990 A1.3).", field="normalizer")
        a, c = NORMALIZING[property]
        scale = a / normalizer
        scaled = (before - c) * scale + c
    change = np.maximum(scaled - b1, 0) / (b2 - start) * (start - end)
    return np.asarray(before + change / scale)


def adjust_dimension(
    side: Literal["width", "thickness"],
    inches: ArrayLike,
    moisture: ArrayLike,
    target: ArrayLike = STANDARD_MOISTURE,
    *,
    species: str = "",
) -> Floats:
    """Eq X1.1. Wood stops swelling at 28 %; redwood and the cedars of X1.2 at 22 %."""
    a, b, most = shrinkage_constants(side, species)
    start, end = (np.minimum(np.asarray(m), most) for m in (moisture, target))
    return np.asarray(np.asarray(inches) * ((100 - a + b * end) / (100 - a + b * start)))


def shrinkage_constants(side: str, species: str) -> tuple[float, float, int]:
    """a and b of Eq X1.1, and the moisture content at which swelling stops."""
    little = bool(_SHRINKS_LITTLE.search(re.sub("[^a-z]", "", species.lower())))
    return (*_SHRINKAGE[little][side], 22 if little else 28)
