"""From clear wood to design values (Wood Handbook ch. 6; D3957 Tables 1 and 2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from ingrade.standards._bounds import SLACK, require_within
from ingrade.standards.d245.clear_wood import ClearWood
from ingrade.standards.d245.ratios import require_ratio
from ingrade.standards.d1990.allowable import round_design_value
from ingrade.standards.steps import Step

HANDBOOK = "Wood Handbook ch. 6"
RECALLED = "D245, recalled"
_TABLES = "D3957 Tables 1, 2"
LABELS = {
    "fb": "Fb",
    "fb_lateral": "Fb, lateral",
    "ft": "Ft",
    "fv": "Fv",
    "fc": "Fc",
    "fc_perp": "Fc-perp",
    "e": "E",
}
# Design value: its clear-wood property, and the divisor for softwoods and for hardwoods.
_BASIS = {
    "fb": ("bending", 2.1, 2.3),
    "fb_lateral": ("bending", 2.1, 2.3),
    "ft": ("bending", 2.1, 2.3),
    "fv": ("shear", 4.1, 4.5),
    "fc": ("compression", 1.9, 2.1),
    "fc_perp": ("bearing", 1.5, 1.5),
    "e": ("e", 0.94, 0.94),
}
DRY_TIMBER = {"fc": 1.10, "fc_perp": 1.50}


class Seasoning(StrEnum):
    GREEN = "green"
    DRY = "dry"  # the increases that D3957's tables allow timbers


@dataclass(frozen=True)
class DesignValue:
    """In psi, for normal duration of load. `ratio` is the strength ratio behind it."""

    value: int
    unrounded: float
    ratio: float
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Factor:
    title: str
    clause: str
    value: float
    formula: str = ""


def quality_factor(ratio: float) -> float:
    """On E, by the bending strength ratio. The middle step is recalled from D245."""
    require_ratio(ratio)
    return 1.0 if ratio >= 0.55 - SLACK else 0.9 if ratio >= 0.45 - SLACK else 0.8


def depth_factor(depth: float) -> float:
    """On bending strength, from the 2 in. of a clear specimen."""
    require_within(depth, 0.5, 60, "The depth", "in.", field="depth")
    return float((2 / depth) ** (1 / 9))


def for_depth(depth: float) -> Factor:
    return Factor("depth", HANDBOOK, depth_factor(depth), f"(2 / {depth:g})^(1/9)")


def design_values(
    wood: ClearWood,
    ratio: float,
    depth: float,
    *,
    compression_ratio: float | None = None,
    shear_ratio: float = 0.5,
    seasoning: Seasoning = Seasoning.GREEN,
) -> dict[str, DesignValue]:
    """For a rectangular piece whose strength ratio in bending is `ratio`.

    That serves for compression too, unless another is given. A shear ratio of 0.5 allows any
    check, shake or split.
    """
    compression = ratio if compression_ratio is None else compression_ratio
    require_ratio(ratio)
    require_ratio(compression, "compression_ratio")
    require_ratio(shear_ratio, "shear_ratio")
    ratios = {"fb": ratio, "ft": ratio, "fv": shear_ratio, "fc": compression, "e": ratio}
    return values_from(wood, ratios, {"fb": [for_depth(depth)]}, seasoning)


def values_from(
    wood: ClearWood,
    ratios: dict[str, float],
    special: dict[str, list[Factor]],
    seasoning: Seasoning,
) -> dict[str, DesignValue]:
    """The values that have a ratio and a clear-wood figure, with any factors of their own."""
    ratios = {"fc_perp": 1.0} | ratios
    return {
        name: _value(name, clear, ratio, _factors(name, wood, ratio, special, seasoning))
        for name, (basis, _, _) in _BASIS.items()
        if (ratio := ratios.get(name)) and (clear := getattr(wood, basis))
    }


def _factors(
    name: str, wood: ClearWood, ratio: float, special: dict[str, list[Factor]], seasoning: Seasoning
) -> list[Factor]:
    _, for_softwood, for_hardwood = _BASIS[name]
    divisor = for_hardwood if wood.hardwood else for_softwood
    if name == "e":
        quality = quality_factor(ratio)
        factors = [Factor("quality factor", RECALLED if quality == 0.9 else HANDBOOK, quality)]
    else:
        factors = [Factor("strength ratio", HANDBOOK, ratio)]
    factors += special.get(name, [])
    if name == "ft":
        factors.append(Factor("from bending", _TABLES, 0.55))
    if seasoning == Seasoning.DRY and name in DRY_TIMBER:
        factors.append(Factor("seasoning", _TABLES, DRY_TIMBER[name]))
    title = "at 21 to 1, uniform load" if name == "e" else "duration of load and safety"
    clause = _TABLES if divisor == for_softwood else RECALLED
    return [*factors, Factor(title, clause, 1 / divisor, f"1 / {divisor:g}")]


def _value(name: str, clear: float, ratio: float, factors: Sequence[Factor]) -> DesignValue:
    value, steps = float(clear), []
    for factor in factors:
        inputs = {"before": value, "factor": factor.value}
        value *= factor.value
        title = f"{LABELS[name]}: {factor.title}"
        steps.append(Step(title, factor.clause, inputs, value, "psi", factor.formula))
    if name in ("fv", "fc_perp"):
        rounded = round(round(value / 5, 9)) * 5
    else:
        rounded = round_design_value("moe" if name == "e" else "mor", value)
    steps.append(Step(f"{LABELS[name]}: rounded", _TABLES, {"before": value}, rounded, "psi"))
    return DesignValue(rounded, value, ratio, tuple(steps))
