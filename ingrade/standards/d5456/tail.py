"""Whether the weak pieces bear out a fitted tolerance limit. InGrade's own method."""

from dataclasses import dataclass

from ingrade.standards.d5456._numbers import at_least
from ingrade.standards.statistics import nonparametric_limit
from ingrade.standards.statistics._arrays import Floats
from ingrade.standards.steps import OURS, Step

_SHARE, _CONFIDENCE = 0.05, 0.75


@dataclass(frozen=True)
class WeakTail:
    """`level` is the result that just supports the value, and `limit` the nonparametric one."""

    n: int
    under: int
    level: float
    limit: float

    @property
    def sentence(self) -> str:
        return (
            f"But the fitted curve misses the weak pieces: {100 * self.under / self.n:.1f} % are "
            "under the control level that would hold, against 5 %. The nonparametric limit falls "
            f"{100 * (1 - self.limit / self.level):.1f} % short of it."
        )

    @property
    def step(self) -> Step:
        inputs = {"n": self.n, "level (psi)": self.level, "nonparametric limit (psi)": self.limit}
        formula = "more than 5 % of n, by a binomial test at 75 %"
        return Step("Pieces under the level", OURS, inputs, self.under, formula=formula)


def weak_tail(values: Floats, level: float) -> WeakTail | None:
    """Set when the count under `level` shows, at 75 % confidence, a share of more than 5 %.

    A few weak pieces, as from poor bonds, hardly move a normal or lognormal fit (7.2.1.2).
    """
    from scipy.special import bdtr

    n, under = len(values), sum(not at_least(value, level) for value in values[values < level])
    if not under or bdtr(under - 1, n, _SHARE) < _CONFIDENCE:
        return None
    limit = nonparametric_limit(values)
    return WeakTail(n, under, level, limit.value) if limit and limit.value else None
