"""Moisture content from the readings of a resistance meter (GTR-126 D.4)."""

import math
import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.d1990._findings import Floats
from ingrade.standards.errors import InputError

# a and b of GTR-126 Table 2. Its red spruce row repeats black spruce, so that one is from the text.
METER_SPECIES = {
    "Alpine fir": (1.07, -2.95),
    "Amabilis fir": (0.882, -0.385),
    "Aspen": (0.772, 0.866),
    "Balsam fir": (0.900, 0.35),
    "Black spruce": (0.820, -0.378),
    "Douglas-fir": (0.835, 1.307),
    "Douglas-fir (coastal)": (0.813, 1.888),
    "Douglas-fir (interior)": (0.857, 0.726),
    "Douglas Fir-Larch": (0.838, 0.693),
    "Eastern hemlock": (0.904, -0.051),
    "Eastern white cedar": (0.812, 0.171),
    "Eastern white pine": (0.821, 0.556),
    "Eastern white spruce": (0.702, 0.818),
    "Hem-Fir": (0.852, -0.092),
    "Jack pine": (0.749, 0.467),
    "Lodgepole pine": (0.835, -0.545),
    "Norway spruce": (0.702, 0.818),
    "Ponderosa pine": (0.849, 0.233),
    "Red pine": (0.730, 0.793),
    "Red spruce": (0.723, -0.024),
    "Sitka spruce": (0.853, 0.398),
    "Trembling aspen": (0.91, 2.75),
    "Western hemlock": (0.822, 0.202),
    "Western larch": (0.843, -0.534),
    "Western red cedar": (1.019, -0.455),
    "Western white pine": (0.969, -0.391),
    "Western white spruce": (0.828, -0.621),
    "Yellow red cedar": (0.922, -0.751),
}


def _letters(name: str) -> str:
    return re.sub("[^a-z]", "", name.lower())


_BY_LETTERS = {_letters(name): pair for name, pair in METER_SPECIES.items()}


@dataclass(frozen=True)
class Meter:
    """Without `coefficients` (a, b), the species is looked up in `METER_SPECIES`."""

    four_pin: bool = False
    coefficients: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        a, b = self.coefficients or (1, 0)
        if not (0 < a < math.inf and math.isfinite(b)):
            raise InputError("A meter's a must be above zero, and b a number.", field="meter")

    def coefficients_for(self, species: str) -> tuple[float, float]:
        found = self.coefficients or _BY_LETTERS.get(_letters(species))
        if found is None:
            raise InputError(
                f"GTR-126 Table 2 has no meter correction for {species or 'an unnamed species'}. "
                "Give its a and b: 1 and 0 if the meter has the species' own scale.",
                field="species",
            )
        return found

    def moisture(self, readings: ArrayLike, temperature: ArrayLike, species: str = "") -> Floats:
        """Percent moisture content, from the scale readings and the wood's temperature in °F."""
        a, b = self.coefficients_for(species)
        reading = np.asarray(readings, dtype=np.float64)
        if self.four_pin:
            reading = 0.292 + 0.908 * reading
        x = (np.asarray(temperature, dtype=np.float64) - 32) / 1.8
        corrected = (reading + 0.567 - 0.0260 * x + 0.000051 * x**2) / (0.881 * 1.0056**x)
        return np.asarray((corrected - b) / a)
