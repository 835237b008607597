"""Stress grades of wall-logs (section 3 and 5.1)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ingrade.standards._bounds import SLACK
from ingrade.standards.d245 import ClearWood, DesignValue, Place, Seasoning, knot_limit, knot_ratio
from ingrade.standards.d245.allowable import RECALLED, for_depth, values_from
from ingrade.standards.d245.ratios import WIDEST_FACE, require_knot, slope_ratio, whole_percent
from ingrade.standards.d3957._slope import below_the_table, limit_slope
from ingrade.standards.d3957.kerfs import Kerf, KerfMethod, allowances, share_cut_through
from ingrade.standards.d3957.profiles import Profile
from ingrade.standards.d3957.rectangle import Face, Rectangle, inscribed_rectangle
from ingrade.standards.errors import InputError
from ingrade.standards.steps import OURS, Step

_LOADS = ("vertical", "lateral")
_SHEAR_RATIO = 0.5  # 5.1: with no limit on checks, shakes or splits
_CLAUSE = "D3957 5.1.1"


@dataclass(frozen=True)
class KnotLimit:
    """One face's. `knot` is the grade's limit, and `over_kerf` that of a knot that takes in a cut.

    `vertical` and `lateral` are what each load alone would allow at its ratio, before any kerf.
    """

    knot: float
    over_kerf: float | None
    vertical: float
    lateral: float


@dataclass(frozen=True)
class WallGrade:
    """`fb` is for vertical loads, and `fb_lateral` for lateral ones. Grain is 1 in `slope`."""

    profile: Profile
    rectangle: Rectangle
    kerfs: tuple[Kerf, ...]
    kerf_method: KerfMethod
    limits: Mapping[Face, KnotLimit]
    slope: float
    vertical_ratio: float
    lateral_ratio: float
    compression_ratio: float
    design_values: Mapping[str, DesignValue]
    steps: tuple[Step, ...]
    warnings: tuple[str, ...]

    @property
    def ratio(self) -> float:
        return min(self.vertical_ratio, self.lateral_ratio)


def grade_wall_log(
    profile: Profile,
    wood: ClearWood,
    *,
    ratio: float | None = None,
    narrow_knot: float | None = None,
    wide_knot: float | None = None,
    slope: float | None = None,
    kerfs: Sequence[Kerf] = (),
    kerf_method: KerfMethod = KerfMethod.WIDTH,
) -> WallGrade:
    """From a wanted bending `ratio`, or from the largest knots on the narrow and wide faces.

    With no `slope`, the grade allows the steepest that costs no strength.
    """
    box = inscribed_rectangle(profile)
    lost = allowances(kerfs, box, kerf_method)
    sizes = {"profile's width": profile.width, "profile's height": profile.height}
    found = f"{box.width:g} wide by {box.height:g} high"
    steps = [Step("Inscribed rectangle", OURS, sizes, found, "in.", "for D3957 3.2.1")]
    if ratio is not None and narrow_knot is None and wide_knot is None:
        by_knots = dict.fromkeys(_LOADS, ratio)
        whole = _limits_for(ratio, box, steps)
        clear = {face: _less_kerf(whole[face], lost[face], face) for face in Face}
    elif ratio is None and narrow_knot is not None and wide_knot is not None:
        clear = {face: wide_knot if box.is_wide(face) else narrow_knot for face in Face}
        whole = {face: clear[face] + lost[face] for face in Face}
        by_knots = {load: _ratio_of(load, clear, whole, box, steps) for load in _LOADS}
    else:
        raise InputError("Give either a wanted ratio, or the knots of both faces.", field="ratio")
    for face in (face for face in Face if lost[face]):
        inputs = {"with no kerf": whole[face], "for the kerfs": lost[face]}
        title = f"Knot clear of the kerfs, {face} face"
        steps.append(Step(title, kerf_method.clause, inputs, clear[face], "in."))

    slope, by_slope = limit_slope(slope, max(by_knots.values()), steps)
    vertical, lateral = (min(by_knots[load], by_slope) for load in _LOADS)
    compression = _compression_ratio(max(whole.values()), box, slope, steps)
    least = min(vertical, lateral)
    ratios = {"fb": vertical, "fb_lateral": lateral, "ft": least, "e": least}
    depths = {"fb": [for_depth(box.height)], "fb_lateral": [for_depth(box.width)]}
    ratios |= {"fv": _SHEAR_RATIO, "fc": compression}
    values = values_from(wood, ratios, depths, Seasoning.DRY)
    limits = {
        face: KnotLimit(
            clear[face],
            whole[face] if any(kerf.face == face for kerf in kerfs) else None,
            *(knot_limit(by_knots[load], box.breadth(face), _place(load, face)) for load in _LOADS),
        )
        for face in Face
    }
    steps += [step for value in values.values() for step in value.steps]
    slope_governs = by_slope < max(by_knots.values())
    return WallGrade(
        profile=profile,
        rectangle=box,
        kerfs=tuple(kerfs),
        kerf_method=kerf_method,
        limits=limits,
        slope=slope,
        vertical_ratio=vertical,
        lateral_ratio=lateral,
        compression_ratio=compression,
        design_values=values,
        steps=tuple(steps),
        warnings=(*_warnings(box, kerfs, slope_governs), *below_the_table(least)),
    )


def _place(load: str, face: Face) -> Place:
    """The face that a load bears on acts as the narrow one, whatever its size."""
    return Place.NARROW_FACE if face.is_level == (load == "vertical") else Place.CENTRE


def _limits_for(ratio: float, box: Rectangle, steps: list[Step]) -> dict[Face, float]:
    limits: dict[Face, float] = {}
    for name, faces in (("top and bottom", list(Face)[:2]), ("sides", list(Face)[2:])):
        breadth = box.breadth(faces[0])
        own = {f"{ld} load": knot_limit(ratio, breadth, _place(ld, faces[0])) for ld in _LOADS}
        inputs = {"ratio": ratio, "face": breadth} | own
        steps.append(Step(f"Largest knot, {name}", _CLAUSE, inputs, min(own.values()), "in."))
        limits |= dict.fromkeys(faces, min(own.values()))
    return limits


def _less_kerf(limit: float, lost: float, face: Face) -> float:
    if lost > limit + SLACK:
        raise InputError(
            f"The kerfs alone take more than the {limit:g} in. knot that this ratio allows on "
            f"the {face} face. Lower the ratio, or try the other method of D3957 3.2.4.",
            field="kerfs",
        )
    return math.floor(8 * (limit - lost) + 1e-6) / 8


def _ratio_of(
    load: str, clear: dict[Face, float], whole: dict[Face, float], box: Rectangle, steps: list[Step]
) -> float:
    ratios = {}
    for face in Face:
        name, breadth = "wide" if box.is_wide(face) else "narrow", box.breadth(face)
        require_knot(clear[face], breadth, f"{name}_knot", f"{name} face")
        require_knot(whole[face], breadth, f"{name}_knot", f"{name} face, once kerfs are added")
        ratios[f"{face} face"] = knot_ratio(whole[face], breadth, _place(load, face))
    least = whole_percent(min(ratios.values()))
    if not least:
        raise InputError("Knots of this size leave the log no strength.")
    steps.append(Step(f"Knot ratio, {load} load", _CLAUSE, ratios, least))
    return least


def _compression_ratio(knot: float, box: Rectangle, slope: float, steps: list[Step]) -> float:
    """The largest knot of any face, set against the wide one."""
    by_knot = whole_percent(knot_ratio(knot, max(box.width, box.height), Place.CENTRE))
    by_slope = slope_ratio(slope, compression=True)
    steps += [
        Step("Compression ratio of the knots", "D3957 5.1", {"largest knot": knot}, by_knot),
        Step("Compression ratio of the slope", RECALLED, {"1 in": slope}, by_slope),
    ]
    return min(by_knot, by_slope)


def _warnings(box: Rectangle, kerfs: Sequence[Kerf], slope_governs: bool) -> list[str]:
    found = ["The slope of grain, not the knots, sets the strength ratio."] if slope_governs else []
    if max(box.width, box.height) > WIDEST_FACE:
        found.append("The knot formulas end at 12 in., so a wider face is rated as one of 12 in.")
    if share_cut_through(kerfs, box) > 0.5 + SLACK:
        found.append(
            "The kerfs go more than halfway through the rectangle. They lower only the knot "
            "limits, so check that the log still acts as one piece in shear and bending."
        )
    return found
