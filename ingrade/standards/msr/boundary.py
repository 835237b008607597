"""Setting a grade's E boundary from pieces tested for both E and MOR (Wood Handbook, ch. 6)."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.charts._numbers import Floats, require
from ingrade.standards.msr.grades import GRADES, HANDBOOK, STRENGTH_FACTOR, System
from ingrade.standards.statistics._arrays import floats
from ingrade.standards.steps import OURS, Step

_FEWEST, _SOUND = 10, 53
_E_STEP = 100_000
# An MSR grade's minimum E, which 95 % of its pieces must reach, as a share of its E.
MIN_E_SHARE = Fraction("0.82")


@dataclass(frozen=True)
class Regression:
    """MOR on E, in psi. A share `content` of pieces lies above the lower prediction line."""

    n: int
    intercept: float
    slope: float
    r_squared: float
    residual_sd: float
    content: float
    t: float
    mean_e: float
    e_squares: float  # about the mean

    def mean_at(self, moe: ArrayLike) -> Floats:
        return self.intercept + self.slope * np.asarray(moe, dtype=np.float64)

    def lower_at(self, moe: ArrayLike) -> Floats:
        leverage = (np.asarray(moe, dtype=np.float64) - self.mean_e) ** 2 / self.e_squares
        return self.mean_at(moe) - self.t * self.residual_sd * np.sqrt(1 + 1 / self.n + leverage)


@dataclass(frozen=True)
class Boundary:
    """Pieces with an E of `moe` or more are accepted. The counts are the Handbook's categories."""

    moe: int
    required: float  # 2.1 Fb
    regression: Regression
    accepted_strong: int  # 1
    accepted_weak: int  # 2, the only pieces that are sorted wrongly
    rejected_weak: int  # 3
    rejected_strong: int  # 4, which lack the stiffness
    grade_yield: float
    accepted_mean_e: float | None
    grade_e: int | None  # the highest MSR E class that the accepted pieces support
    notes: tuple[str, ...]
    steps: tuple[Step, ...]

    @property
    def is_sound(self) -> bool:
        """Enough pieces are accepted to judge by, and no more than 5 % of them are too weak."""
        count = self.accepted_strong + self.accepted_weak
        return count >= _SOUND and self.accepted_weak <= 0.05 * count


@dataclass(frozen=True)
class AxialValues:
    ft: int | None  # None outside the span of Table 6-4
    ft_range: tuple[float, float]
    fc: int
    steps: tuple[Step, ...]


def regress_strength(moe: ArrayLike, mor: ArrayLike, content: float = 0.95) -> Regression:
    """Least squares. A piece that lacks either value (NaN) is left out. All must have broken."""
    from scipy.special import stdtrit

    require(0.5 <= content < 1, "content", "The share above the line must be from 50 to 100 %.")
    x, y = _pairs(moe, mor)
    n = len(x)
    require(n >= _FEWEST, "mor", f"{_FEWEST} pieces with both E and MOR are needed; {n} have both.")
    require(np.ptp(x) > 0 and np.ptp(y) > 0, "moe", "E and MOR must both vary from piece to piece.")
    dx, dy = x - x.mean(), y - y.mean()
    slope = float(dx @ dy / (dx @ dx))
    unexplained = float(((dy - slope * dx) ** 2).sum())
    return Regression(
        n=n,
        intercept=float(y.mean() - slope * x.mean()),
        slope=slope,
        r_squared=1 - unexplained / float(dy @ dy),
        residual_sd=math.sqrt(unexplained / (n - 2)),
        content=content,
        t=float(stdtrit(n - 2, content)),
        mean_e=float(x.mean()),
        e_squares=float(dx @ dx),
    )


def find_boundary(
    moe: ArrayLike, mor: ArrayLike, fb: float, *, min_e: int = 0, content: float = 0.95
) -> Boundary:
    """Where the lower line reaches 2.1 Fb, up to 1,000 psi, and no lower than the grade's min E."""
    _require_fb(fb)
    line, (x, y) = regress_strength(moe, mor, content), _pairs(moe, mor)
    required = float(STRENGTH_FACTOR * Fraction(fb))
    crossing = _crossing(line, required)
    boundary = math.ceil(round(max(crossing, min_e, x.min()), 3) / 1000) * 1000
    notes = []
    if min_e > max(crossing, x.min()):
        notes.append("The grade's minimum E sets the boundary; strength alone would allow less.")
    elif crossing < x.min():
        boundary = math.floor(max(x.min(), min_e))
        notes.append("The line meets 2.1 Fb at every E tested, so the boundary is the lowest.")
    accepted, strong = x >= boundary, y >= required
    count, weak = int(accepted.sum()), int((accepted & ~strong).sum())
    if not count:
        notes.append("No piece tested is that stiff: this lumber doesn't support the grade.")
    elif weak > 0.05 * count:
        notes.append(f"{weak} of {count} accepted pieces are under 2.1 Fb, which is over 5 %.")
    if count and count < _SOUND:
        notes.append(f"The accepted pieces ({count}) are too few to judge the grade by.")
    shape = {"intercept": line.intercept, "slope": line.slope, "sd": line.residual_sd, "t": line.t}
    return Boundary(
        moe=boundary,
        required=required,
        regression=line,
        accepted_strong=count - weak,
        accepted_weak=weak,
        rejected_weak=int((~accepted & ~strong).sum()),
        rejected_strong=int((~accepted & strong).sum()),
        grade_yield=count / len(x),
        accepted_mean_e=float(x[accepted].mean()) if count else None,
        grade_e=_e_class(x[accepted]) if count else None,
        notes=tuple(notes),
        steps=(
            Step("Strength needed", HANDBOOK, {"Fb": fb}, required, "psi", "2.1 Fb"),
            Step("E where the lower prediction line reaches it", OURS, shape, crossing, "psi"),
            Step("Boundary", OURS, {"minimum E": min_e, "lowest E": x.min()}, boundary, "psi"),
        ),
    )


def axial_values(fb: float) -> AxialValues:
    """Ft and Fc for a new MSR grade, down to 5 psi. For a named grade, Table 6-4 governs.

    The Handbook puts Ft at 0.5 to 0.8 Fb, by grade. Reading it between the table's rows is ours.
    """
    _require_fb(fb)
    fbs, fts = zip(*((g.fb, g.ft) for g in GRADES if g.system == System.MSR), strict=True)
    ft = int(np.interp(fb, fbs, fts) // 5 * 5) if fbs[0] <= fb <= fbs[-1] else None
    fc = (0.338 * float(STRENGTH_FACTOR) * fb + 2060.7) / 1.9
    steps = (
        Step("Ft, between the rows of Table 6-4", OURS, {"Fb": fb}, ft, "psi"),
        Step("Fc", HANDBOOK, {"Fb": fb}, fc, "psi", "(0.338 (2.1 Fb) + 2060.7) / 1.9"),
    )
    return AxialValues(ft, (0.5 * fb, 0.8 * fb), int(fc // 5 * 5), steps)


def _e_class(accepted: Floats) -> int:
    """Their mean reaches it, and no more than 5 % of them are under its minimum E. Ours."""
    lowest_sound = Fraction(float(np.sort(accepted)[len(accepted) // 20]))
    return (
        int(min(Fraction(float(accepted.mean())), lowest_sound / MIN_E_SHARE) // _E_STEP) * _E_STEP
    )


def _require_fb(fb: float) -> None:
    require(100 <= fb <= 10_000, "fb", "Fb must be from 100 to 10,000 psi.")


def _pairs(moe: ArrayLike, mor: ArrayLike) -> tuple[Floats, Floats]:
    x, y = floats(moe), floats(mor)
    require(len(x) == len(y), "mor", "Each piece needs both an E and a MOR.")
    require(not ((x <= 0) | (y <= 0)).any(), "mor", "E and MOR must be greater than zero.")
    both = ~np.isnan(x + y)
    return x[both], y[both]


def _crossing(line: Regression, required: float) -> float:
    """The upper root of the quadratic that sets the lower line equal to `required`."""
    spread = (line.t * line.residual_sd) ** 2
    steepness = line.slope**2 - spread / line.e_squares
    cause = "MOR doesn't clearly rise with E in these pieces, so E can't sort them for strength."
    require(line.slope > 0 and steepness > 0, "mor", cause)
    rise = required - float(line.mean_at(line.mean_e))
    root = math.sqrt(spread * (rise**2 / line.e_squares + steepness * (1 + 1 / line.n)))
    return line.mean_e + (line.slope * rise + root) / steepness
