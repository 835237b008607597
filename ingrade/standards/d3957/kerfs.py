"""Saw cuts into the inscribed rectangle, and what they take from a knot limit (3.2.4)."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from ingrade.standards._bounds import SLACK
from ingrade.standards.d3957.rectangle import Face, Rectangle
from ingrade.standards.errors import InputError


class KerfMethod(StrEnum):
    WIDTH = "width"  # 3.2.4.1
    DISPLACEMENT = "displacement"  # 3.2.4.2

    @property
    def clause(self) -> str:
        return "D3957 3.2.4.1" if self == KerfMethod.WIDTH else "D3957 3.2.4.2"


@dataclass(frozen=True)
class Kerf:
    """`depth` is how far it goes into the inscribed rectangle."""

    face: Face
    width: float
    depth: float


def allowed_displacement(
    displacement: float, kerfs: Sequence[Kerf], width: float, height: float
) -> float:
    """D - 2d of 3.2.4.2: the share of the section left for a knot that is clear of the cuts."""
    return displacement - 2 * sum(kerf.width * kerf.depth for kerf in kerfs) / (width * height)


def share_cut_through(kerfs: Sequence[Kerf], rectangle: Rectangle) -> float:
    """Of the height or the width, by the deepest cuts of two opposite faces together."""
    top, bottom, left, right = (
        max((kerf.depth for kerf in kerfs if kerf.face == face), default=0) for face in Face
    )
    return max((top + bottom) / rectangle.height, (left + right) / rectangle.width)


def allowances(
    kerfs: Sequence[Kerf], rectangle: Rectangle, method: KerfMethod
) -> dict[Face, float]:
    """The inches by which each face's knot limit falls.

    A knot displaces the share of the section that it takes of its face, so 3.2.4.2 lowers every
    face's limit. 3.2.4.1 lowers only a cut face's, by the widths of all its cuts.
    """
    widths = {face: sum(k.width for k in kerfs if k.face == face) for face in Face}
    for kerf in kerfs:
        if not (kerf.width > 0 and kerf.depth > 0):
            raise InputError("A kerf's width and depth must be above zero.", field="kerfs")
        if widths[kerf.face] >= rectangle.breadth(kerf.face):
            raise InputError(f"The kerfs are as wide as the {kerf.face} face.", field="kerfs")
    if share_cut_through(kerfs, rectangle) >= 1 - SLACK:
        raise InputError("The kerfs cut right through the rectangle.", field="kerfs")
    if method == KerfMethod.WIDTH:
        return widths
    lost = -allowed_displacement(0, kerfs, rectangle.width, rectangle.height)
    return {face: lost * rectangle.breadth(face) for face in Face}
