"""Measured properties, their units, and exact conversion to psi, inches, pounds and °F."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ingrade.standards.errors import InputError

__all__ = ["BASE_UNITS", "PROPERTIES", "UNITS", "Reading", "from_base", "to_base"]

# The inch and the pound-force are defined in SI, so every factor is an exact fraction.
_MM = 1 / Fraction("25.4")
_NEWTON = 1 / Fraction("4.4482216152605")
_MPA = _NEWTON / _MM**2

# Unit: (what it measures, base units in one of it).
UNITS: dict[str, tuple[str, Fraction]] = {
    "psi": ("stress", Fraction(1)),
    "ksi": ("stress", Fraction(1000)),
    "Mpsi": ("stress", Fraction(10**6)),
    "kPa": ("stress", _MPA / 1000),
    "MPa": ("stress", _MPA),
    "GPa": ("stress", _MPA * 1000),
    "in": ("length", Fraction(1)),
    "mil": ("length", Fraction(1, 1000)),
    "ft": ("length", Fraction(12)),
    "mm": ("length", _MM),
    "cm": ("length", _MM * 10),
    "m": ("length", _MM * 1000),
    "lbf": ("force", Fraction(1)),
    "kip": ("force", Fraction(1000)),
    "N": ("force", _NEWTON),
    "kN": ("force", _NEWTON * 1000),
    "°F": ("temperature", Fraction(1)),
    "°C": ("temperature", Fraction(9, 5)),
    "%": ("percent", Fraction(1)),
    "fraction": ("percent", Fraction(100)),
    "": ("number", Fraction(1)),
}
_OFFSETS = {"°C": 32}

BASE_UNITS = {
    "stress": "psi",
    "length": "in",
    "force": "lbf",
    "temperature": "°F",
    "percent": "%",
    "number": "",
}

# Property: what it measures.
PROPERTIES = {
    "mor": "stress",
    "moe": "stress",
    "uts": "stress",
    "ucs": "stress",
    "thickness": "length",
    "width": "length",
    "span": "length",
    "deflection": "length",
    "load": "force",
    "moisture": "percent",
    "temperature": "temperature",
}


def _factor(unit: str) -> Fraction:
    if unit not in UNITS:
        raise InputError(f"The unit {unit!r} is unknown.")
    return UNITS[unit][1]


def to_base(value: Decimal | Fraction | int, unit: str) -> Fraction:
    return Fraction(value) * _factor(unit) + _OFFSETS.get(unit, 0)


def from_base(value: Fraction | float, unit: str) -> float:
    return float((Fraction(value) - _OFFSETS.get(unit, 0)) / _factor(unit))


@dataclass(frozen=True, slots=True)
class Reading:
    """A value and its unit, as entered."""

    value: Decimal
    unit: str

    @property
    def base(self) -> Fraction:
        return to_base(self.value, self.unit)

    def __str__(self) -> str:
        return f"{self.value:f} {self.unit}".rstrip()
