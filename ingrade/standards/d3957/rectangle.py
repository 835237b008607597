"""The rectangle that a wall-log is graded as (3.2.1), and the faces that it marks out (3.2.2)."""

import math
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.d3957.profiles import SMALLEST, Point, Profile, edges
from ingrade.standards.errors import InputError

Floats = NDArray[np.float64]

CORNER = 0.5  # how far a corner may stand out of the log
_LEVELS = 33
_STARTS = 4


class Face(StrEnum):
    TOP = "top"
    BOTTOM = "bottom"
    LEFT = "left"
    RIGHT = "right"

    @property
    def is_level(self) -> bool:
        return self in (Face.TOP, Face.BOTTOM)


@dataclass(frozen=True)
class Rectangle:
    """`x` and `y` are its centre, in the profile's frame."""

    x: float
    y: float
    width: float
    height: float

    def breadth(self, face: Face) -> float:
        return self.width if face.is_level else self.height

    def is_wide(self, face: Face) -> bool:
        """The sides of a square count as its wide faces."""
        return face.is_level == (self.width > self.height)


@lru_cache(maxsize=64)
def inscribed_rectangle(profile: Profile) -> Rectangle:
    """The largest upright one that fits once its corners are cut back 1/2 in. both ways (ours).

    Its top and bottom are searched for, and its sides then follow exactly. So it always fits,
    and it is rounded down to 0.01 in.
    """
    sides = np.array(edges(profile.points), dtype=np.float64)
    heights = sides[:, 0, 1]
    levels, step = np.linspace(heights.min(), heights.max(), _LEVELS, retstep=True)
    if profile.shape == "polygon":
        levels = np.unique([*levels, *heights])
    found = _widest(sides, levels, levels)
    starts = found[np.argsort(-_area(found), kind="stable")[:_STARTS]]
    best = np.array([_refined(sides, start, float(step)) for start in starts])
    left, right, bottom, top = best[_area(best).argmax()].tolist()
    width, height = (math.floor(100 * side + 1e-6) / 100 for side in (right - left, top - bottom))
    if min(width, height) < SMALLEST:
        raise InputError(
            f"The profile is too thin to grade: its largest rectangle is under {SMALLEST} in. "
            "one way (D3957 3.2.1)."
        )
    return Rectangle((left + right) / 2, (bottom + top) / 2, width, height)


def _area(boxes: Floats) -> Floats:
    return (boxes[:, 1] - boxes[:, 0]) * (boxes[:, 3] - boxes[:, 2])


def _refined(sides: Floats, box: Floats, step: float) -> Floats:
    while step > 1e-5:
        around = step * np.linspace(-1, 1, 7)
        found = np.vstack([box, _widest(sides, box[2] + around, box[3] + around)])
        box, step = found[_area(found).argmax()], step / 2.5
    return box


def _widest(sides: Floats, bottoms: Floats, tops: Floats) -> Floats:
    """Left, right, bottom and top of the widest rectangle between each bottom and each top."""
    bottom, top = (grid.reshape(-1, 1) for grid in np.meshgrid(bottoms, tops))
    tall = (top - bottom > 2 * CORNER).ravel()
    bottom, top = bottom[tall], top[tall]
    (x1, y1), (x2, y2) = sides[:, 0].T, sides[:, 1].T
    low, high = np.maximum(np.minimum(y1, y2), bottom), np.minimum(np.maximum(y1, y2), top)
    intrudes = (np.minimum(y1, y2) < top) & (np.maximum(y1, y2) > bottom)
    is_level = y1 == y2
    run = (x2 - x1) / np.where(is_level, 1, y2 - y1)
    # Each side of the profile in the band must lie wholly to the left of the rectangle or wholly
    # to its right. It comes closest at one of its ends, or level with the end of a cut corner.
    if_left, if_right = np.full(low.shape, -np.inf), np.full(low.shape, np.inf)
    for level, x_if_level in ((low, x1), (high, x2), (bottom + CORNER, x1), (top - CORNER, x2)):
        y = np.clip(level, low, high)
        x = np.where(is_level, x_if_level, x1 + run * (y - y1))
        cut = np.maximum(0, CORNER - np.minimum(y - bottom, top - y))
        if_left = np.where(intrudes, np.maximum(if_left, x - cut), -np.inf)
        if_right = np.where(intrudes, np.minimum(if_right, x + cut), np.inf)
    order = np.argsort(if_right, axis=1)
    middle = (bottom + top) / 2
    crossings = np.take_along_axis((y1 <= middle) != (y2 <= middle), order, 1).cumsum(axis=1)
    lefts = np.maximum.accumulate(np.take_along_axis(if_left, order, 1), axis=1)[:, :-1]
    rights = np.take_along_axis(if_right, order, 1)[:, 1:]
    # A gap is wood if an odd number of sides cross the band's middle to its left.
    fits = (crossings[:, :-1] % 2 == 1) & (rights - lefts > 2 * CORNER)
    lefts, rights = np.where(fits, lefts, 0), np.where(fits, rights, 0)
    best = (rights - lefts).argmax(axis=1)[:, None]
    ends = [np.take_along_axis(side, best, 1) for side in (lefts, rights)]
    return np.hstack([*ends, bottom, top])


def surface_faces(profile: Profile, rectangle: Rectangle) -> list[tuple[Face, list[Point]]]:
    """The outline in stretches, divided where the rectangle's diagonals reach it."""

    def diagonals(point: Point) -> tuple[float, float]:
        across = (point[0] - rectangle.x) / rectangle.width
        up = (point[1] - rectangle.y) / rectangle.height
        return up - across, up + across

    def face_of(piece: tuple[Point, Point]) -> Face:
        one, other = diagonals(_between(*piece, 0.5))
        return ((Face.BOTTOM, Face.RIGHT), (Face.LEFT, Face.TOP))[one > 0][other > 0]

    pieces: list[tuple[Point, Point]] = []
    for a, b in edges(profile.points):
        ends = zip(diagonals(a), diagonals(b), strict=True)
        shares = sorted(p / (p - q) for p, q in ends if p * q < 0)
        pieces += pairwise([a, *(_between(a, b, share) for share in shares), b])
    stretches = ((face, list(own)) for face, own in groupby(pieces, face_of))
    return [(face, [own[0][0], *(end for _, end in own)]) for face, own in stretches]


def _between(a: Point, b: Point, share: float) -> Point:
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
