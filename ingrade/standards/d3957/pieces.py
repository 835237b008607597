"""Setting one piece's measurements against grades."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ingrade.standards._bounds import SLACK, require_within
from ingrade.standards.d245.ratios import require_knot
from ingrade.standards.d3957.beams import BeamGrade, require_section
from ingrade.standards.d3957.rectangle import Face
from ingrade.standards.d3957.wall_logs import WallGrade
from ingrade.standards.errors import InputError


@dataclass(frozen=True)
class BeamPiece:
    """Its largest knot, and its steepest grain: 1 in `slope`."""

    diameter: float
    flat: float
    knot: float
    slope: float


@dataclass(frozen=True)
class WallPiece:
    """Each face's largest knot that is clear of any kerf, and the largest that takes one in."""

    knots: Mapping[Face, float]
    slope: float
    over_kerf: float = 0


@dataclass(frozen=True)
class Check:
    """`what` is `diameter`, `slope`, `knot`, `over_kerf` or a face. The first two are minima."""

    what: str
    measured: float
    limit: float

    @property
    def is_minimum(self) -> bool:
        return self.what in ("diameter", "slope")

    @property
    def passed(self) -> bool:
        return (self.measured - self.limit) * (-1 if self.is_minimum else 1) <= SLACK


@dataclass(frozen=True)
class Verdict:
    """`ranking` and `best` are places in the grades given; `checks` is in their order.

    `limited_by` is what the piece fails in the grade next above its own, or in the lowest. Among
    beam grades, those that the piece is large enough for come first.
    """

    best: int | None
    next_better: int | None
    limited_by: tuple[Check, ...]
    ranking: tuple[int, ...]
    checks: tuple[tuple[Check, ...], ...]


def best_grade(piece: BeamPiece | WallPiece, grades: Sequence[BeamGrade | WallGrade]) -> Verdict:
    """The best has the highest bending ratio. Give grades of one species, and of one profile."""
    if not grades:
        raise InputError("There is no grade to check the piece against.")
    require_within(piece.slope, 1, 1000, "The run of the slope of grain", field="slope")
    checks = tuple(tuple(_checks(piece, grade)) for grade in grades)
    failed = [tuple(check for check in own if not check.passed) for own in checks]
    merits = [_merit(grade) for grade in grades]
    sizes = [grade.diameter if isinstance(grade, BeamGrade) else 0 for grade in grades]
    ranking = sorted(range(len(grades)), key=lambda i: (merits[i], sizes[i]), reverse=True)
    best = next((i for i in ranking if not failed[i]), None)

    def distance(i: int) -> tuple[bool, tuple[float, float], float]:
        is_too_small = any(check.what == "diameter" for check in failed[i])
        return is_too_small, merits[i], sizes[i] if is_too_small else -sizes[i]

    better = (i for i in ranking if best is None or merits[i] > merits[best])
    above = min(better, key=distance, default=None)
    return Verdict(best, above, () if above is None else failed[above], tuple(ranking), checks)


def _merit(grade: BeamGrade | WallGrade) -> tuple[float, float]:
    return grade.ratio, sum(value.unrounded for value in grade.design_values.values())


def _checks(piece: BeamPiece | WallPiece, grade: BeamGrade | WallGrade) -> list[Check]:
    slope = Check("slope", piece.slope, grade.slope)
    if isinstance(piece, BeamPiece) and isinstance(grade, BeamGrade):
        require_section(piece.diameter, piece.flat)
        require_knot(piece.knot, piece.diameter, name="diameter")
        size = Check("diameter", piece.diameter, grade.diameter)
        return [size, Check("knot", piece.knot, grade.knot), slope]
    if isinstance(piece, WallPiece) and isinstance(grade, WallGrade):
        return [*_wall_knots(piece, grade), slope]
    raise InputError("A beam is checked against beam grades, and a wall-log against its own.")


def _wall_knots(piece: WallPiece, grade: WallGrade) -> list[Check]:
    checks, cut = [], []
    for face, limit in grade.limits.items():
        if face not in piece.knots:
            raise InputError(f"Give the {face} face's largest knot, or 0.", field=face)
        require_knot(piece.knots[face], grade.rectangle.breadth(face), face)
        checks.append(Check(face, piece.knots[face], limit.knot))
        if limit.over_kerf is not None:
            cut.append((limit.over_kerf, grade.rectangle.breadth(face)))
    if cut:
        require_knot(piece.over_kerf, max(breadth for _, breadth in cut), "over_kerf")
        checks.append(Check("over_kerf", piece.over_kerf, min(cut)[0]))
    elif piece.over_kerf:
        raise InputError("This profile has no kerf.", field="over_kerf")
    return checks
