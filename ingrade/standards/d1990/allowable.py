"""From a characteristic value to a design value (D1990 section 12; GTR-126 D.13)."""

import math
from dataclasses import dataclass

from ingrade.standards.d1990.loading import Loading, adjust_for_loading
from ingrade.standards.d1990.names import (
    Grade,
    dressed_thickness,
    dressed_width,
    parse_size,
    require_property,
)
from ingrade.standards.d1990.size import EXPONENTS, adjust_for_size
from ingrade.standards.errors import InputError
from ingrade.standards.steps import Step

REDUCTION_FACTORS = {"mor": 2.1, "uts": 2.1, "ucs": 1.9, "moe": 1.0}
# Table 1: the factor, and the design value up to which it doesn't apply.
_WET = {"mor": (0.85, 1150), "uts": (1.0, 0), "ucs": (0.8, 750), "moe": (0.9, 0)}
REPETITIVE_FACTOR = 1.15
LIGHT_FRAMING = (Grade.CONSTRUCTION, Grade.STANDARD, Grade.UTILITY)


@dataclass(frozen=True)
class DesignValue:
    """In psi, for dry service and normal duration of load.

    `rounds_down_at` and `rounds_up_at` are the unrounded values at which it would change.
    `wet` (12.5) and `repetitive` (12.9, bending only) are `value` times their factors.
    `flatwise` (12.2.2) is in the table by size, for bending of 2 in. lumber.
    """

    value: int
    unrounded: float
    rounds_down_at: float
    rounds_up_at: float
    wet: float
    repetitive: float | None
    size: str
    length: float
    steps: tuple[Step, ...]
    flatwise: int | None = None

    @property
    def margin(self) -> float:
        """The fraction by which the characteristic value could fall before this one does."""
        return 1 - self.rounds_down_at / self.unrounded

    @property
    def shortfall(self) -> float:
        """The fraction by which the characteristic value must rise for this one to."""
        return self.rounds_up_at / self.unrounded - 1


def published_size(grade: Grade) -> str:
    """The size at which a grade's values are published (GTR-126 D.13.1)."""
    return "2x4" if grade in LIGHT_FRAMING else "2x6" if grade == Grade.STUD else "2x12"


def _set_length(grade: Grade, width: float) -> float:
    """GTR-126 D.13.1 for studs, and D.14 for the rest."""
    return 120 if grade == Grade.STUD else 144 if width < 9 else 192 if width < 11 else 240


def design_value(
    property: str,
    characteristic: float,
    grade: Grade,
    size: str | None = None,
    length: float | None = None,
    *,
    flatwise: bool = False,
    thickness_factor: bool = True,
) -> DesignValue:
    """By default at the size and length at which the grade is published.

    A characteristic MOE is at 17 to 1 with third-point loading. `thickness_factor` allows the
    increase of 12.3, which is only for values from tests of 2 in. lumber.
    """
    require_property(property)
    size = parse_size(size) if size else published_size(grade)
    width, thickness = dressed_width(size), dressed_thickness(size)
    length = _set_length(grade, width) if length is None else length
    if not (0 < characteristic < math.inf and 0 < length < math.inf):
        raise InputError("A characteristic value and a length must be above zero.")
    if flatwise and (property != "mor" or thickness != 1.5):
        raise InputError("Flatwise values are for bending of 2 in. lumber (D1990 12.2.2).")
    steps: list[Step] = []
    value = characteristic

    def scale(factor: float, title: str, clause: str, formula: str = "") -> None:
        nonlocal value
        steps.append(
            Step(title, clause, {"before": value, "factor": factor}, value * factor, "psi", formula)
        )
        value *= factor

    if property == "moe":
        factor = float(adjust_for_loading(1, to_loading=Loading.UNIFORM, to_span_to_depth=21))
        scale(
            factor,
            "At 21 to 1, uniform load",
            "GTR-126 D.13.4",
            "(1 + 16 × 1.08 / 17²) / (1 + 16 × 0.96 / 21²)",
        )
    else:
        at = 3.5 if flatwise else min(max(width, 3.5), 11.5)
        on_width, on_length = EXPONENTS[property]
        scale(
            float(adjust_for_size(property, 1, to_width=at)),
            f"At a width of {at:g} in.",
            "D1990 12.2",
            f"(7.25 / {at:g})^{on_width:g}",
        )
        if width > 11.5 and not flatwise:
            scale(0.9, "Wider than 12 in. nominal", "D1990 12.2.3")
        if property == "mor" and thickness > 3 and thickness_factor:
            scale(1.1, "Thicker than 3 in.", "D1990 12.3")
        if on_length:
            scale(
                float(adjust_for_size(property, 1, to_length=length)),
                f"At a length of {length:g} in.",
                "D1990 12.4",
                f"(144 / {length:g})^{on_length:g}",
            )
        reduction = REDUCTION_FACTORS[property]
        scale(1 / reduction, "Duration of load and safety", "D1990 12.7", f"1 / {reduction:g}")
    rounded = round_design_value(property, value)
    steps.append(
        Step(
            "Rounded",
            "D1990 12.8",
            {"before": value},
            rounded,
            "psi",
            f"to the nearest {_increment(property, value):,}",
        )
    )
    return DesignValue(
        value=rounded,
        unrounded=value,
        rounds_down_at=max(0, rounded - _increment(property, rounded - 1) / 2),
        rounds_up_at=rounded + _increment(property, rounded) / 2,
        wet=round(rounded * wet_factor(property, rounded), 6),
        repetitive=round(rounded * REPETITIVE_FACTOR, 6) if property == "mor" else None,
        size=size,
        length=length,
        steps=tuple(steps),
    )


def wet_factor(property: str, value: float) -> float:
    """Table 1, for a design value at the member's own size."""
    factor, exempt = _WET[property]
    return factor if round(value, 6) > exempt else 1.0


def round_design_value(property: str, value: float) -> int:
    """Table 3, with ties to even."""
    increment = _increment(property, value)
    return round(round(value / increment, 9)) * increment


def _increment(property: str, value: float) -> int:
    return 100_000 if property == "moe" else 50 if value >= 1000 else 25
