"""A grade's section, to scale."""

import math
from collections.abc import Sequence

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from derivation.display.drawings import BLUE, BROWN, GREY, INK, Canvas, Point
from derivation.logs import wording
from derivation.logs.models import Rules
from ingrade.standards import d3957
from ingrade.standards.d3957 import Face
from ingrade.standards.d3957.profiles import arc, edges

_WIDTH, _HEIGHT, _ROOM = 560, 330, (290, 250)
_WOOD, _KNOT = "#f3e4c6", "#b98b55"


class _Frame:
    """From inches with y up to the canvas, with the outline in its middle."""

    def __init__(self, outline: Sequence[Point]) -> None:
        xs, ys = zip(*outline, strict=True)
        self.middle = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
        self.scale = min(_ROOM[0] / (max(xs) - min(xs)), _ROOM[1] / (max(ys) - min(ys)))
        (self.left, self.top), (self.right, self.bottom) = self(
            (min(xs), max(ys)), (max(xs), min(ys))
        )

    def __call__(self, *points: Point) -> list[Point]:
        across, up = self.middle
        return [
            (_WIDTH / 2 + self.scale * (x - across), _HEIGHT / 2 - self.scale * (y - up))
            for x, y in points
        ]


def draw(rules: Rules, si: bool) -> SafeString:
    canvas = Canvas(wording.section(rules, si), _WIDTH, _HEIGHT)
    if isinstance(rules, d3957.BeamGrade):
        _beam(canvas, rules, si)
    else:
        _wall(canvas, rules, si)
    return canvas.svg()


def _beam(canvas: Canvas, rules: d3957.BeamGrade, si: bool) -> None:
    radius, up = rules.diameter / 2, math.pi / 2
    circle = list(arc(radius, 0, 2 * math.pi))
    frame = _Frame(circle)
    sawn, lost = math.acos(1 - rules.flat / radius), math.asin(min(1, rules.knot / rules.diameter))
    canvas.line(frame(*circle), GREY, 1, "3 4")
    canvas.area(frame(*arc(radius, up + sawn, up - sawn + 2 * math.pi)), _WOOD, INK)
    sector = frame((0, 0), *arc(radius, -up - lost, -up + lost))
    canvas.area(sector, _KNOT, INK)
    canvas.line([sector[1], sector[-1]], INK, 1, "4 3")
    (middle, flat), centre = frame((0, radius - rules.flat))[0], _HEIGHT / 2
    canvas.line([(middle, frame.top), (middle, flat)], BLUE, 2)
    canvas.line([(frame.left, centre), (frame.right, centre)], GREY, 1, "8 3 2 3")
    depth, knot = wording.length(rules.flat, si), wording.length(rules.knot, si)
    canvas.text((middle, frame.top - 12), _("Flat, %s deep") % depth, colour=BLUE, bold=True)
    canvas.text((middle, centre - 8), _("Diameter %s") % wording.length(rules.diameter, si))
    canvas.text((middle, frame.bottom + 22), _("Knot up to %s") % knot, colour=BROWN, bold=True)


def _wall(canvas: Canvas, rules: d3957.WallGrade, si: bool) -> None:
    box, frame = rules.rectangle, _Frame(rules.profile.points)
    canvas.area(frame(*rules.profile.points), _WOOD)
    stretches = d3957.surface_faces(rules.profile, box)
    for (face, points), (before, _points) in zip(
        stretches, stretches[-1:] + stretches, strict=False
    ):
        canvas.line(frame(*points), *((BLUE, 5) if box.is_wide(face) else (BROWN, 2)))
        if face != before:
            canvas.line(frame((box.x, box.y), points[0]), GREY, 0.7, "2 4")
    _kerfs(canvas, frame, rules)
    across, up = box.width / 2, box.height / 2
    corner, opposite = frame((box.x - across, box.y - up), (box.x + across, box.y + up))
    canvas.box(corner, opposite, "none", INK)
    x, y = frame((box.x, box.y))[0]
    size = f"{wording.length(box.width, si)} × {wording.length(box.height, si)}"
    canvas.box((x - 4.2 * len(size), y - 11), (x + 4.2 * len(size), y + 11), _WOOD)
    canvas.text((x, y + 5), size)
    places = {
        Face.TOP: (x, frame.top - 27, "middle"),
        Face.BOTTOM: (x, frame.bottom + 19, "middle"),
        Face.LEFT: (frame.left - 12, y - 4, "end"),
        Face.RIGHT: (frame.right + 12, y - 4, "start"),
    }
    for face, (x, y, anchor) in places.items():
        colour = BLUE if box.is_wide(face) else BROWN
        name = f"{wording.FACES[face]} ({wording.face_kind(rules, face)})"
        canvas.text((x, y), name, anchor, colour)
        knot = _("Knot %s") % wording.length(rules.limits[face].knot, si)
        canvas.text((x, y + 17), knot, anchor, colour, bold=True)


def _kerfs(canvas: Canvas, frame: _Frame, rules: d3957.WallGrade) -> None:
    """Spaced evenly, since where they lie on their face changes nothing."""
    box = rules.rectangle
    for face in Face:
        own = [kerf for kerf in rules.kerfs if kerf.face == face]
        # In the face's own frame: first along it, then out of it.
        order, out = 1 if face.is_level else -1, 1 if face in (Face.TOP, Face.RIGHT) else -1
        (middle, centre), (breadth, through) = (
            (box.x, box.y)[::order],
            (box.width, box.height)[::order],
        )
        outline = [(p[::order][0], p[::order][1]) for p in rules.profile.points]
        gap = (breadth - sum(kerf.width for kerf in own)) / (len(own) + 1)
        start = middle - breadth / 2 + gap
        for kerf in own:
            end, floor = start + kerf.width, centre + out * (through / 2 - kerf.depth)
            mouth = [out * max(out * y for y in _heights(outline, x)) for x in (start, end)]
            beyond = [y + out * 3 / frame.scale for y in mouth]
            cut = [(start, beyond[0]), (start, floor), (end, floor), (end, beyond[1])]
            corners = frame(*((p[::order][0], p[::order][1]) for p in cut))
            canvas.area(corners, "white")
            canvas.line(corners, INK)
            start = end + gap


def _heights(outline: Sequence[Point], x: float) -> list[float]:
    return [
        y1 + (x - x1) / (x2 - x1) * (y2 - y1)
        for (x1, y1), (x2, y2) in edges(outline)
        if x1 != x2 and min(x1, x2) <= x <= max(x1, x2)
    ]
