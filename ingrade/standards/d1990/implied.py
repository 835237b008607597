"""What one cell means for a published design value: the practical step of D1990 Note 21."""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike

from ingrade.standards.d1990.allowable import _increment, design_value
from ingrade.standards.d1990.names import Grade
from ingrade.standards.errors import InputError
from ingrade.standards.statistics import nonparametric_limit
from ingrade.standards.statistics._arrays import ordered
from ingrade.standards.steps import OURS, Step


@dataclass(frozen=True)
class ImpliedValue:
    """`value` is the design value that the cell alone would give; a strength needs 28 pieces.

    `needed` is the least characteristic value that rounds to the published one, and `p_short` the
    one-sided p-value that the 5th percentile (the mean, for E) lies under it.
    """

    size: str
    value: int | None
    unrounded: float | None
    published: float | None
    needed: float | None
    p_short: float | None
    steps: tuple[Step, ...]


def implied_design_value(
    property: str, values: ArrayLike, grade: Grade, size: str, published: float | None = None
) -> ImpliedValue:
    """`values` are at standard conditions and the characteristic size; the result is for `size`."""
    from scipy.special import bdtrc, stdtr

    x = ordered(values)
    if not len(x):
        raise InputError("The cell has no values.")
    n, is_mean = len(x), property == "moe"
    limit = nonparametric_limit(x)
    characteristic = float(x.mean()) if is_mean else limit.value if limit else None
    implied = design_value(property, characteristic, grade, size) if characteristic else None
    title = "Mean of the cell" if is_mean else "Tolerance limit of the cell"
    steps = [Step(title, "D1990 9.1", {"pieces": n}, characteristic, "psi")]
    steps += implied.steps if implied else ()
    needed = p_short = None
    if published:
        least = published - _increment(property, published - 1) / 2
        needed = least / design_value(property, 1, grade, size).unrounded
        inputs = {"published": published, "least that rounds to it": least}
        steps.append(Step("Value that the published one needs", OURS, inputs, needed, "psi"))
        if not is_mean:
            below = int((x < needed).sum())
            p_short = float(bdtrc(below - 1, n, 0.05)) if below else 1.0
            counts, formula = {"pieces": n, "under it": below}, "binomial, against a share of 5 %"
            steps.append(Step("One-sample test", OURS, counts, p_short, formula=formula))
        elif x[0] < x[-1]:
            t = (float(x.mean()) - needed) / (float(x.std(ddof=1)) / math.sqrt(n))
            p_short = float(stdtr(n - 1, t))
            steps.append(Step("One-sample test", OURS, {"t": t}, p_short, formula="t, on the mean"))
    value, unrounded = (implied.value, implied.unrounded) if implied else (None, None)
    return ImpliedValue(size, value, unrounded, published, needed, p_short, tuple(steps))
