"""Strength ratios of knots and of slope of grain, and the limits that give a wanted ratio."""

import math
from collections.abc import Callable
from enum import StrEnum

from ingrade.standards._bounds import SLACK, require_within
from ingrade.standards.d1990.strength_ratios import knot_percent, wide_face_divisor
from ingrade.standards.errors import InputError

WIDEST_FACE = 12.0
# The run of the slope: percent in bending. To 15 they are D3957's (4.5.1.2), then GTR-126's.
_BENDING = {4: 27, 6: 40, 8: 53, 10: 61, 12: 69, 14: 74, 15: 76, 16: 80, 18: 85, 20: 100}
# From 6 on these are recalled from D245. At 4 the bending ratio stands in.
_COMPRESSION = {4: 27, 6: 56, 8: 66, 10: 74, 12: 82, 14: 87, 15: 100}


class Place(StrEnum):
    """Where a knot is, on a beam whose load bears on the narrow face."""

    NARROW_FACE = "narrow"
    CENTRE = "centre"  # of the wide face
    EDGE = "edge"  # of the wide face


def knot_ratio(knot: float, face: float, place: Place) -> float:
    """GTR-126 Appendix 2, whose formulas end at 12 in.: a wider face counts as 12 in. (ours)."""
    require_within(face, 0.5, 60, "A face", "in.")
    require_knot(knot, face)
    face = min(face, WIDEST_FACE)
    is_broad = place == Place.NARROW_FACE and face >= 6
    divisor = math.sqrt(6 * (face + 1 / 2)) if is_broad else wide_face_divisor(face)
    return knot_percent(knot, face, divisor, at_edge=place == Place.EDGE) / 100


def knot_limit(ratio: float, face: float, place: Place) -> float:
    """The largest eighth of an inch whose ratio, to a whole percent, meets `ratio`."""
    return largest_eighth(ratio, face, lambda knot: knot_ratio(knot, face, place))


def largest_eighth(ratio: float, most: float, ratio_of: Callable[[float], float]) -> float:
    require_ratio(ratio)
    knots = (eighths / 8 for eighths in range(int(most * 8), 0, -1))
    return next((knot for knot in knots if whole_percent(ratio_of(knot)) >= ratio - SLACK), 0.0)


def slope_ratio(run: float, *, compression: bool = False) -> float:
    """For a slope of 1 in `run`. Between two rows of the table, the steeper one holds."""
    table = _COMPRESSION if compression else _BENDING
    if not min(table) <= run < math.inf:
        raise InputError(
            f"The slope of grain must be 1 in 4 or flatter, not 1 in {run:g} (D3957 4.5.1.2).",
            field="slope",
        )
    return table[max(row for row in table if row <= run)] / 100


def slope_limit(ratio: float) -> int:
    """The run of the steepest slope in the table that has this bending ratio."""
    require_ratio(ratio)
    return min(run for run, percent in _BENDING.items() if percent / 100 >= ratio - SLACK)


def whole_percent(ratio: float) -> float:
    return round(round(100 * ratio, 9)) / 100


def require_ratio(ratio: float, field: str = "ratio") -> None:
    require_within(ratio, 0.01, 1, "A strength ratio, as a fraction,", field=field)


def require_knot(knot: float, face: float, field: str = "knot", name: str = "face") -> None:
    if not knot >= 0:
        raise InputError("A knot's size must be zero or more.", field=field)
    if knot > face + SLACK:
        raise InputError(
            f"A knot of {knot:g} in. is larger than its {face:g} in. {name}.", field=field
        )
