"""What size of value each property has in wood, to catch a wrong unit or a slipped decimal mark.

These are the reader's own bounds, in psi, inches, pounds, °F and percent. They judge no lumber.
"""

from dataclasses import dataclass
from math import inf

from ingrade.standards.units import BASE_UNITS, UNITS


@dataclass(frozen=True)
class Scale:
    usual: tuple[float, float]  # a median in here needs no unit
    possible: tuple[float, float]  # nothing lies outside, whatever its unit
    spread: tuple[float, float] = (-inf, inf)  # of one value, as a multiple of the median
    examples: tuple[str, str] = ("", "")  # as typed, in inch-pound and in SI

    def allows_median(self, median: float) -> bool:
        """Under a unit that the file states."""
        low, high = self.usual
        return within(median, self.possible) and within(median, (min(low / 3, low * 3), high * 3))


# A piece with a bad knot can have a tenth of the median strength, but not a tenth of its E.
_STRENGTH = Scale((300, 25_000), (10, 100_000), (1 / 50, 8), ("5200", "35.9"))
SCALES = {
    "mor": _STRENGTH,
    "uts": _STRENGTH,
    "ucs": _STRENGTH,
    "moe": Scale((300_000, 4_000_000), (30_000, 8_000_000), (1 / 6, 4), ("1.65", "11.4")),
    "thickness": Scale((0.2, 12), (0.02, 30), (1 / 8, 8), ("1.5", "38")),
    "width": Scale((0.7, 24), (0.2, 72), (1 / 8, 8), ("3.5", "89")),
    "span": Scale((17, 480), (1, 1200), (1 / 9, 9), ("73.5", "1867")),
    "deflection": Scale((0.005, 6), (0.0001, 40), (1 / 50, 20), ("0.42", "10.7")),
    "load": Scale((20, 500_000), (2, 2_000_000), (1 / 200, 200), ("1850", "8230")),
    "moisture": Scale((2, 150), (1, 300), (1 / 20, 9), ("12.5", "12.5")),
    "internal_bond": Scale((10, 250), (0, 2_000), (0, 5), ("90", "0.62")),
    "thickness_swell": Scale((1, 100), (-10, 200), examples=("9.5", "9.5")),
    "temperature": Scale((-40, 130), (-80, 300), examples=("70", "21")),
}
ANY = Scale((-inf, inf), (-inf, inf))
_MILLIONS = (0.3, 3)


def in_base(value: float, unit: str) -> float:
    """Near enough to judge a scale by."""
    return value * float(UNITS[unit][1]) + (32 if unit == "°C" else 0)


def within(value: float, bounds: tuple[float, float]) -> bool:
    return bounds[0] <= value <= bounds[1]


def infer_unit(name: str, dimension: str, median: float) -> str | None:
    if within(median, SCALES.get(name, ANY).usual):
        return BASE_UNITS[dimension]
    return "Mpsi" if name == "moe" and within(median, _MILLIONS) else None


def likely_units(name: str, dimension: str, median: float) -> list[str]:
    usual = SCALES.get(name, ANY).usual
    return [
        unit
        for unit, (measures, _) in UNITS.items()
        if measures == dimension and within(in_base(median, unit), usual)
    ]
