"""A grade in words and figures, the same in pages and on the rule sheet."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from derivation.display.value_names import name_among, value_figure
from derivation.logs.designs import Design
from derivation.logs.models import Rules
from ingrade.standards import d245, d3957
from ingrade.standards.d3957 import Face
from ingrade.standards.units import from_base
from ingrade.ui import figures

SHAPES = {
    "round": gettext_lazy("Round"),
    "flat-sided": gettext_lazy("Flat-sided"),
    "d-shaped": gettext_lazy("D-shaped"),
    "rectangular": gettext_lazy("Rectangular"),
    "polygon": gettext_lazy("Polygon"),
}
FACES = {
    Face.TOP: gettext_lazy("Top"),
    Face.BOTTOM: gettext_lazy("Bottom"),
    Face.LEFT: gettext_lazy("Left"),
    Face.RIGHT: gettext_lazy("Right"),
}


@dataclass(frozen=True)
class Table:
    header: list[str]
    rows: list[list[str]]


def length(inches: float | None, si: bool) -> str:
    """In eighths, as a grader's rule reads. Other sizes round down, so a limit never grows."""
    if inches is None:
        return figures.GAP
    if si:
        text = f"{math.floor(10 * from_base(inches, 'mm') + 1e-6) / 10:g} mm"
    elif abs(8 * inches - round(8 * inches)) < 1e-6:
        whole, part = divmod(Fraction(round(8 * inches), 8), 1)
        text = f"{' '.join(str(n) for n in (whole, part) if n) or 0} in."
    else:
        text = f"{math.floor(1000 * inches + 1e-6) / 1000:g} in."
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def slope(run: float) -> str:
    return _("1 in %g") % run


def percent(ratio: float) -> str:
    return f"{100 * ratio:.4g}\N{NO-BREAK SPACE}%"


def sides(width: float, height: float, si: bool) -> str:
    both = {"width": length(width, si), "height": length(height, si)}
    return _("%(width)s wide, %(height)s high") % both


def section(rules: Rules, si: bool) -> str:
    if isinstance(rules, d3957.BeamGrade):
        return _("Sawn round beam, %s") % length(rules.diameter, si)
    profile = rules.profile
    size = length(profile.width, si)
    if profile.shape != "round":
        size = sides(profile.width, profile.height, si)
    name = _("%(shape)s wall-log, %(size)s") % {"shape": SHAPES[profile.shape], "size": size}
    return _("%s, kerfed") % name if rules.kerfs else name


def facts(rules: Rules, si: bool) -> list[tuple[str, str]]:
    grain = (_("Steepest slope of grain"), slope(rules.slope))
    if isinstance(rules, d3957.BeamGrade):
        return [
            (_("Least diameter"), length(rules.diameter, si)),
            (_("Depth of the flat"), _("%s (0.3R at most)") % length(rules.flat, si)),
            (_("Largest knot"), length(rules.knot, si)),
            grain,
            (_("Knot ratio, before the cap"), f"{100 * rules.knot_ratio:.1f}\N{NO-BREAK SPACE}%"),
        ]
    found = [(_("Inscribed rectangle"), sides(rules.rectangle.width, rules.rectangle.height, si))]
    if rules.kerfs:
        first = rules.kerfs[0]
        cuts = {
            "count": len(rules.kerfs),
            "width": length(first.width, si),
            "depth": length(first.depth, si),
            "clause": rules.kerf_method.clause,
        }
        about = _("%(count)d, each %(width)s wide and %(depth)s into the rectangle (%(clause)s)")
        found.append((_("Saw kerfs"), about % cuts))
    return [*found, grain]


def curve(design: Design, si: bool) -> list[tuple[str, str]]:
    """The size of a D-shape that its width and height don't give."""
    if design.get("shape") != "d-shaped":
        return []
    return [(_("Round side's diameter"), length(design.get("diameter") or design["height"], si))]


def corners(design: Design, si: bool) -> list[tuple[str, str]]:
    if design.get("shape") != "polygon":
        return []
    unit = figures.unit_of("length", si)
    pairs = (",".join(f"{from_base(v, unit):g}" for v in xy) for xy in design["points"])
    return [(_("Corners (%s)") % figures.unit_label("length", si), " ".join(pairs))]


def face_kind(rules: d3957.WallGrade, face: Face) -> str:
    return _("wide") if rules.rectangle.is_wide(face) else _("narrow")


def knots(rules: Rules, si: bool, *, by_load: bool = True) -> Table | None:
    if isinstance(rules, d3957.BeamGrade):
        return None
    columns = {"knot": _("Largest knot")}
    if rules.kerfs:
        columns["over_kerf"] = _("If it takes in a kerf")
    if by_load:
        columns |= {"vertical": _("Vertical load alone"), "lateral": _("Lateral load alone")}
    rows = [
        [
            f"{FACES[face]} ({face_kind(rules, face)})",
            *(length(getattr(limit, name), si) for name in columns),
        ]
        for face, limit in rules.limits.items()
    ]
    return Table([_("Face"), *columns.values()], rows)


def values(found: Mapping[str, d245.DesignValue], si: bool) -> Table | None:
    rows = [
        [
            name_among(name, found),
            value_figure(name, value.value, si),
            value_figure(name, value.unrounded, si),
            figures.GAP if name in ("e", "fc_perp") else percent(value.ratio),
        ]
        for name, value in found.items()
    ]
    header = [_("Property"), _("Design value"), _("Unrounded"), _("Strength ratio")]
    return Table(header, rows) if rows else None
