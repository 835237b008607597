"""Figures in the reader's units."""

from datetime import datetime
from fractions import Fraction

from ingrade.accounts.models import Plant
from ingrade.standards.units import from_base

GAP = "–"

# Kind of figure: (unit, decimals) in inch-pound, then in SI.
_SHOWN = {
    "moe": (("Mpsi", 3), ("GPa", 2)),
    "stress": (("psi", 0), ("MPa", 1)),
    "length": (("in", 2), ("mm", 1)),
    "force": (("lbf", 0), ("N", 0)),
}
_LABELS = {"Mpsi": "× 10⁶ psi", "lbf": "lb", "in": "in."}


def unit_of(kind: str, si: bool) -> str:
    return _SHOWN[kind][si][0]


def unit_label(kind: str, si: bool) -> str:
    unit = unit_of(kind, si)
    return _LABELS.get(unit, unit)


def converted(value: float | Fraction, kind: str, si: bool) -> float:
    return from_base(value, unit_of(kind, si))


def number(value: float | Fraction | None, kind: str, si: bool) -> str:
    if value is None:
        return GAP
    return f"{converted(value, kind, si):,.{_SHOWN[kind][si][1]}f}"


def figure(value: float | Fraction | None, kind: str, si: bool) -> str:
    if value is None:
        return GAP
    return f"{number(value, kind, si)} {unit_label(kind, si)}".replace(" ", "\N{NO-BREAK SPACE}")


def plant_time(moment: datetime | None, plant: Plant | None) -> str:
    if moment is None:
        return GAP
    return f"{moment.astimezone(plant.zone) if plant else moment:%Y-%m-%d %H:%M %Z}"
