"""The Wilcoxon check of a monitored cell against its baseline (D1990 14.2.3)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.d1990._findings import Findings, Floats, warnings_of
from ingrade.standards.errors import InputError
from ingrade.standards.statistics import (
    MillAwareTest,
    RankSumTest,
    Shift,
    hodges_lehmann,
    mill_aware_test,
    rank_sum_test,
)
from ingrade.standards.statistics._arrays import floats
from ingrade.standards.statistics.clusters import Mills
from ingrade.standards.statistics.shift import Differences
from ingrade.standards.statistics.wilcoxon import both_ordered, critical_w
from ingrade.standards.steps import OURS, Diagnostic, Step

ALPHA = 0.05


@dataclass(frozen=True)
class Comparison:
    """`action_level_reached` decides; the shift, the action level and `mill_aware` only inform.

    `action_level` is the sample's median once the sample is scaled to where it just reaches the
    level. `margin` is the fraction by which it could still fall, and is negative when past it.
    Both are None when the samples are so small that no drop could reach the level.
    """

    n_baseline: int
    n_sample: int
    median_baseline: float
    median_sample: float
    two_sided: bool
    test: RankSumTest
    action_level_reached: bool
    shift: Shift
    action_level: float | None
    margin: float | None
    mill_aware: MillAwareTest | None
    steps: tuple[Step, ...]
    diagnostics: tuple[Diagnostic, ...]

    @property
    def p_value(self) -> float:
        """The deciding one."""
        return self.test.p_two_sided if self.two_sided else self.test.p_lower

    @property
    def verdict(self) -> str:
        test = f"{'two' if self.two_sided else 'one'}-sided Wilcoxon p = {self.p_value:.3g}"
        if self.action_level_reached:
            return f"The action level is reached: the sample is significantly lower ({test})."
        if self.action_level is None:
            return (
                f"The samples are too small to reach the action level, whatever the drop ({test})."
            )
        if self.p_value <= ALPHA:
            return f"The action level is not reached: the shift is upward ({test})."
        return f"The action level is not reached: no significant downward shift ({test})."

    @property
    def warnings(self) -> tuple[str, ...]:
        """Not having mills is no fault, so only what failed."""
        return warnings_of(d for d in self.diagnostics if d.outcome == "failed")


def compare_cells(
    baseline: ArrayLike,
    sample: ArrayLike,
    *,
    two_sided: bool = False,
    baseline_mills: Mills | None = None,
    sample_mills: Mills | None = None,
) -> Comparison:
    """Test for a downward shift at 0.05 (3.2.8). Give both cells at the same conditions.

    With `two_sided` the two-sided p-value decides, but an upward shift never reaches the level.
    """
    x, y = both_ordered(sample, baseline)
    for name, values in (("baseline", y), ("sample", x)):
        if values[0] <= 0:
            raise InputError(f"The {name} has a value that isn't above zero.", field=name)
    found, tail = Findings(), ALPHA / 2 if two_sided else ALPHA
    test, shift = rank_sum_test(x, y), hodges_lehmann(x, y)
    reached, median = test.p_lower <= tail, float(np.median(x))
    scaling = _scaling_at_level(x, y, tail, reached)
    level = None if scaling is None else scaling * median
    too_few = f"With {len(y)} and {len(x)} pieces, no drop could reach the action level."
    found.check("can_reach_level", "D1990 14.2", too_few if scaling is None else "")
    low, high = shift.interval or (None, None)
    method = "exact" if test.exact else "normal, with tie and continuity corrections"
    found.steps += [
        Step(
            f"Wilcoxon rank-sum test, {'two-sided' if two_sided else 'one-sided'}",
            "D1990 14.2.3",
            {"baseline pieces": len(y), "sample pieces": len(x), "W": test.w, "level": ALPHA},
            test.p_two_sided if two_sided else test.p_lower,
            formula=method,
        ),
        Step(
            "Shift (Hodges-Lehmann)",
            OURS,
            {"95 % from": low, "95 % to": high},
            shift.estimate,
            "psi",
            "the median of every sample value minus every baseline value",
        ),
        Step(
            "Action level, as a median",
            OURS,
            {"sample median": median, "scaling": scaling},
            level,
            "psi",
            "median × the largest scaling of the sample that reaches the level",
        ),
    ]
    advice = None
    if baseline_mills is None or sample_mills is None:
        found.skip("mill_aware_agrees", OURS, "The mill-aware test needs the mills of both cells.")
    else:
        advice = mill_aware_test(sample, sample_mills, baseline, baseline_mills)
        unnamed = _unnamed(baseline, baseline_mills) + _unnamed(sample, sample_mills)
        _weigh_advice(found, advice, tail, reached, unnamed)
    return Comparison(
        n_baseline=len(y),
        n_sample=len(x),
        median_baseline=float(np.median(y)),
        median_sample=median,
        two_sided=two_sided,
        test=test,
        action_level_reached=reached,
        shift=shift,
        action_level=level,
        margin=None if scaling is None else 1 - scaling,
        mill_aware=advice,
        steps=tuple(found.steps),
        diagnostics=tuple(found.diagnostics),
    )


def _scaling_at_level(x: Floats, y: Floats, tail: float, reached: bool) -> float | None:
    """W passes its critical value where the scaling passes that rank among the ratios y / x."""
    w = critical_w(x, y, tail)
    if w < 0:
        return 1.0 if reached else None
    scaling = math.exp(Differences(np.log(y), np.log(x)).at(w + 1))
    # Ties between the cells exist only at a scaling of 1, so there the test itself has the say.
    return max(scaling, 1.0) if reached else min(scaling, 1.0)


def _unnamed(values: ArrayLike, mills: Mills) -> int:
    missing = np.isnan(floats(values))
    return sum(not (mill or gap) for mill, gap in zip(mills, missing, strict=True))


def _weigh_advice(
    found: Findings, advice: MillAwareTest | None, tail: float, reached: bool, unnamed: int
) -> None:
    if advice is None:
        reason = "The mill-aware test needs two mills in each cell, and mills that differ."
        found.skip("mill_aware_agrees", OURS, reason)
        return
    inputs = {
        "baseline mills": advice.baseline_mills,
        "sample mills": advice.sample_mills,
        "t": advice.t,
        "degrees of freedom": advice.df,
    }
    formula = f"{'paired' if advice.paired else 'Welch'} t test on each mill's mean rank, one-sided"
    found.steps.append(Step("Mill-aware test", OURS, inputs, advice.p_lower, formula=formula))
    left_out = f"The mill-aware test leaves out the pieces with no mill: {unnamed}."
    found.check("mills_named", OURS, left_out if unnamed else "")
    disagrees = (
        f"The mill-aware test, which is only advice, disagrees: it finds "
        f"{'no' if reached else 'a'} significant drop, with p = {advice.p_lower:.3g}."
    )
    found.check("mill_aware_agrees", OURS, disagrees if (advice.p_lower <= tail) != reached else "")
