"""Stress grades of sawn round timber beams (section 4, 5.2 and Appendix X1)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ingrade.standards._bounds import SLACK, require_within
from ingrade.standards.d245 import ClearWood, DesignValue, Seasoning
from ingrade.standards.d245.allowable import Factor, values_from
from ingrade.standards.d245.ratios import largest_eighth, require_knot, whole_percent
from ingrade.standards.d3957._slope import below_the_table, limit_slope
from ingrade.standards.d3957.profiles import LARGEST, SMALLEST
from ingrade.standards.errors import InputError
from ingrade.standards.steps import Step

DEEPEST_FLAT = 0.3  # of the radius
HIGHEST_RATIO = 0.76
_SHEAR_RATIO = 0.75
_TIP = Factor("tip weakness and variability", "D3957 X1.1", 0.88)
_PILE_TESTS = Factor("pile tests", "D3957 X1.2", 0.90)


@dataclass(frozen=True)
class BeamGrade:
    """`knot_ratio` is before rounding and the cap, and `ratio` after. Grain is 1 in `slope`."""

    diameter: float
    flat: float
    knot: float
    slope: float
    knot_ratio: float
    ratio: float
    design_values: Mapping[str, DesignValue]
    steps: tuple[Step, ...]
    warnings: tuple[str, ...]


def beam_knot_ratio(knot: float, diameter: float) -> float:
    """S'/S of 4.5.1.1, for a beam sawn to the limit.

    The knot is the chord of a lost sector that lies opposite the flat. Each modulus is taken to
    the farthest fibre that remains.
    """
    require_section(diameter, 0)
    require_knot(knot, diameter, name="diameter")
    return _section_modulus(math.asin(min(1, knot / diameter))) / _section_modulus(0)


def _section_modulus(half_angle: float) -> float:
    """For a radius of 1, from the area and its first and second moments about the centre."""
    top, sawn, lost = 1 - DEEPEST_FLAT, math.acos(1 - DEEPEST_FLAT), half_angle
    area = math.pi - (sawn - math.sin(2 * sawn) / 2) - lost
    first = 2 / 3 * (math.sin(lost) - math.sin(sawn) ** 3)
    second = (math.pi - (sawn - math.sin(4 * sawn) / 4) - (lost + math.sin(2 * lost) / 2)) / 4
    centroid = first / area
    return (second - area * centroid**2) / max(top - centroid, centroid + math.cos(lost))


def require_section(diameter: float, flat: float) -> None:
    require_within(diameter, SMALLEST, LARGEST, "The diameter", "in.", field="diameter")
    if not flat >= 0:
        raise InputError("The flat's depth must be zero or more.", field="flat")
    if flat > (deepest := DEEPEST_FLAT * diameter / 2) + SLACK:
        raise InputError(
            f"A flat {flat:g} in. deep is deeper than 0.3R, which is {deepest:g} in. "
            "(D3957 4.2.1). Grade the piece as a wall-log instead.",
            field="flat",
        )


def grade_beam(
    diameter: float,
    wood: ClearWood,
    *,
    knot: float | None = None,
    ratio: float | None = None,
    slope: float | None = None,
    flat: float | None = None,
    fc_as_table_2: bool = False,
) -> BeamGrade:
    """From the largest `knot`, or from a wanted bending `ratio`.

    The `flat` is 0.3R deep unless given; a shallower one earns nothing. With no `slope`, the
    grade allows the steepest that costs no strength. Table 2 leaves the 0.90 of X1.2 out of Fc.
    """
    flat = DEEPEST_FLAT * diameter / 2 if flat is None else flat
    require_section(diameter, flat)
    steps: list[Step] = []
    if knot is None and ratio is not None:
        wanted = min(ratio, HIGHEST_RATIO) if ratio <= 1 else ratio
        knot = largest_eighth(wanted, diameter, lambda size: beam_knot_ratio(size, diameter))
        steps.append(Step("Largest knot", "D3957 4.5.1.1", {"ratio": wanted}, knot, "in."))
    elif knot is None or ratio is not None:
        raise InputError("Give either the largest knot or a wanted ratio.", field="knot")
    exact = beam_knot_ratio(knot, diameter)
    inputs = {"diameter": diameter, "knot": knot}
    steps.append(Step("Knot ratio", "D3957 4.5.1.1", inputs, exact, formula="S' / S"))
    by_knot = whole_percent(exact) if ratio is None else ratio
    capped = min(by_knot, HIGHEST_RATIO)
    slope, by_slope = limit_slope(slope, capped, steps)
    least = min(capped, by_slope)
    inputs = {"knots": by_knot, "slope": by_slope, "cap": HIGHEST_RATIO}
    steps.append(Step("Strength ratio", "D3957 4.5.1", inputs, least, formula="the least"))

    ratios = dict.fromkeys(("fb", "ft", "fc", "e"), least) | {"fv": _SHEAR_RATIO}
    special = {"fb": [_TIP], "ft": [_TIP], "fc": [] if fc_as_table_2 else [_PILE_TESTS]}
    values = values_from(wood, ratios, special, Seasoning.DRY)
    steps += [step for value in values.values() for step in value.steps]
    warnings = below_the_table(least)
    if by_slope < capped:
        warnings.append("The slope of grain, not the knots, sets the strength ratio.")
    elif by_knot > capped:
        warnings.append("The strength ratio is capped at 0.76 (D3957 4.5.1).")
    if fc_as_table_2:
        warnings.append("Fc follows D3957 Table 2, which leaves out the 0.90 of formula X1.2.")
    return BeamGrade(
        diameter, flat, knot, slope, exact, least, values, tuple(steps), tuple(warnings)
    )
