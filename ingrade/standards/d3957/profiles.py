"""The cross-section of a wall-log as it lies in the wall, with x across the wall and y up."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import Any, Self

from ingrade.standards._bounds import SLACK, require_within
from ingrade.standards.errors import InputError

Point = tuple[float, float]

MOST_CORNERS = 100
SMALLEST, LARGEST = 2, 48
# Chords of two degrees lie inside the arc, by under 0.001 in. on a 12 in. log.
_CHORD = math.radians(2)
# The sizes that each shape is made from.
SHAPES = {
    "round": ("diameter",),
    "flat-sided": ("diameter", "height"),
    "rectangular": ("width", "height"),
    "d-shaped": ("width", "height", "diameter"),
    "polygon": ("points",),
}


@dataclass(frozen=True)
class Profile:
    """Make one with a class method, which checks it."""

    shape: str
    points: tuple[Point, ...]

    @classmethod
    def round(cls, diameter: float) -> Self:
        _require(diameter=diameter)
        return cls("round", tuple(arc(diameter / 2, 0, 2 * math.pi))[:-1])

    @classmethod
    def flat_sided(cls, diameter: float, height: float) -> Self:
        """A round log sawn flat on top and bottom."""
        _require(diameter=diameter, height=height)
        if height >= diameter:
            raise InputError("The flats must be closer than the diameter.", field="height")
        angle = math.asin(height / diameter)
        side = [(x, _snap(y, height)) for x, y in arc(diameter / 2, -angle, angle)]
        return cls("flat-sided", (*side, *((-x, -y) for x, y in side)))

    @classmethod
    def d_shaped(cls, width: float, height: float, diameter: float | None = None) -> Self:
        """Flat on top, bottom and left. The right is an arc of `diameter`, or a half circle."""
        diameter = height if diameter is None else diameter
        _require(width=width, height=height, diameter=diameter)
        if diameter < height:
            raise InputError("The round side's diameter is under the height.", field="diameter")
        radius, angle = diameter / 2, math.asin(height / diameter)
        if width <= radius * (1 - math.cos(angle)) + SLACK:
            raise InputError("The round side takes up the whole width.", field="width")
        side = [(x + width - radius, _snap(y, height)) for x, y in arc(radius, -angle, angle)]
        return cls("d-shaped", (*side, (0, height / 2), (0, -height / 2)))

    @classmethod
    def rectangular(cls, width: float, height: float) -> Self:
        _require(width=width, height=height)
        return cls("rectangular", ((0, 0), (width, 0), (width, height), (0, height)))

    @classmethod
    def polygon(cls, corners: Sequence[Point]) -> Self:
        """The corners in order, either way round."""
        points = [(float(x), float(y)) for x, y in corners]
        points = [p for p, following in edges(points) if p != following]
        if not 3 <= len(points) <= MOST_CORNERS:
            cause = f"A profile needs from 3 to {MOST_CORNERS} different corners."
            raise InputError(cause, field="points")
        for value in (value for point in points for value in point):
            require_within(value, -1000, 1000, "A corner's place", "in.", field="points")
        _refuse_crossing(points)
        profile = cls("polygon", tuple(points))
        for what, side in (("width", profile.width), ("height", profile.height)):
            require_within(side, SMALLEST, LARGEST, f"The profile's {what}", "in.", field="points")
        return profile

    @property
    def width(self) -> float:
        return max(x for x, _ in self.points) - min(x for x, _ in self.points)

    @property
    def height(self) -> float:
        return max(y for _, y in self.points) - min(y for _, y in self.points)


def make_profile(shape: str, **sizes: Any) -> Profile:
    """From a form's or a command's sizes, where those not given are None."""
    for name in SHAPES[shape]:
        if sizes.get(name) is None and (shape, name) != ("d-shaped", "diameter"):
            raise InputError(f"A {shape} profile needs its {name}.", field=name)
    profile: Profile = getattr(Profile, shape.replace("-", "_"))(*map(sizes.get, SHAPES[shape]))
    return profile


def parse_corners(text: str) -> list[Point]:
    """From `0,0 6,0 6,8`, or from one `x y` a line as a spreadsheet pastes them."""
    number = r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
    corners = []
    for line in filter(str.strip, re.split(r"[;\n]|\)\s*,?", text.replace("(", " "))):
        pairs = re.sub(r"\s*,\s*", ",", line).split() if "," in line else [",".join(line.split())]
        for pair in pairs:
            if not (match := re.fullmatch(f"({number}),({number})", pair)):
                cause = f"The corner {pair[:30]!r} isn't two numbers such as 6,7.5."
                raise InputError(cause, field="points")
            corners.append((float(match[1]), float(match[2])))
    return corners


def arc(radius: float, start: float, end: float) -> Iterator[Point]:
    count = 2 * max(1, math.ceil((end - start) / _CHORD / 2 - SLACK))
    for angle in (start + (end - start) * i / count for i in range(count + 1)):
        yield radius * math.cos(angle), radius * math.sin(angle)


def edges(points: Sequence[Point]) -> list[tuple[Point, Point]]:
    return list(zip(points, [*points[1:], *points[:1]], strict=True))


def _snap(y: float, height: float) -> float:
    """An arc's end lies exactly on its flat."""
    return math.copysign(height / 2, y) if abs(y) > height / 2 - SLACK else y


def _require(**sides: float) -> None:
    for name, inches in sides.items():
        require_within(inches, SMALLEST, LARGEST, f"The {name}", "in.", field=name)


def _refuse_crossing(points: Sequence[Point]) -> None:
    # In whole millionths of an inch, so that sides that only touch are found too.
    sides = edges([(round(Fraction(x) * 10**6), round(Fraction(y) * 10**6)) for x, y in points])
    for (i, (a, b)), (j, (c, d)) in combinations(enumerate(sides), 2):
        ends = ((a, c, d), (b, c, d), (c, a, b), (d, a, b))
        touching = {end for end, *side in ends if _lies_on(end, *side)}
        shared = {b} if j == i + 1 else {a} if (i, j) == (0, len(sides) - 1) else set()
        crosses = _turn(a, b, c) * _turn(a, b, d) < 0 and _turn(c, d, a) * _turn(c, d, b) < 0
        if crosses or touching - shared:
            raise InputError(
                f"The profile crosses itself: the side from corner {i + 1} meets the side from "
                f"corner {j + 1}. List the corners in order around the log.",
                field="points",
            )


def _turn(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _lies_on(point: Point, a: Point, b: Point) -> bool:
    return _turn(a, b, point) == 0 and min(a, b) <= point <= max(a, b)
