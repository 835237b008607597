"""Signs that a line is nearing a signal. InGrade's own method; a warning holds nothing.

Everything is measured from the grade, on the low side only. A line with a good margin may drift,
step or scatter without a word being said.
"""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from ingrade.standards.charts._numbers import Floats
from ingrade.standards.charts.rules import Rule, broken_rules
from ingrade.standards.msr.plan import Plan
from ingrade.standards.msr.samples import MISSING, PURPOSES, Purpose, Samples, tally

WEIGHT = 0.2
COV_WINDOW = 20  # samples
_FEWEST_SAMPLES = 8
_FEWEST_PIECES = 30
_Z_99, _Z_975 = 2.3263, 1.96

_RUNS = {
    Rule.TWO_OF_THREE: "Two of the last three sample means are far under the grade's E.",
    Rule.FOUR_OF_FIVE: "Four of the last five sample means are well under the grade's E.",
    Rule.EIGHT_ON_ONE_SIDE: "The last eight sample means are all under the grade's E.",
    Rule.SIX_TRENDING: "Mean E has fallen through six samples, and is now under the grade's E.",
}


class Sign(StrEnum):
    EWMA = "ewma"
    RUN = "run"
    COV = "cov"


@dataclass(frozen=True)
class EarlyWarning:
    sign: Sign
    text: str  # in percentages, so that it reads the same in any units


@dataclass(frozen=True)
class Outlook:
    """The warnings that stand now. The arrays have a value, or NaN, for each sample given."""

    warnings: tuple[EarlyWarning, ...]
    ewma: Floats
    cov: Floats


def outlook(samples: Samples, plan: Plan) -> Outlook:
    """From the full routine samples among these. The last 40 are enough."""
    counts = tally(samples, plan)
    routine = samples.purpose == PURPOSES.index(Purpose.ROUTINE)
    used = np.flatnonzero(routine & (counts.measured >= plan.sample_size))
    ewma, cov = np.full((2, len(samples)), np.nan)
    if not len(used):
        return Outlook((), ewma, cov)
    sizes = counts.measured[used]
    means = counts.moe_sum[used] / sizes
    ewma[used] = _ewma(means - plan.e) + plan.e
    deviations = np.where(samples.moe == MISSING, 0.0, samples.moe - plan.e)
    owner = np.repeat(np.arange(len(samples)), np.diff(samples.starts))
    n, total, squares = (
        np.convolve(values, np.ones(COV_WINDOW))[: len(used)]
        for values in (sizes, *(np.bincount(owner, deviations**p)[used] for p in (1, 2)))
    )
    sd = np.sqrt(np.maximum(squares - total**2 / n, 0) / np.maximum(n - 1, 1))
    level = plan.e + total / n
    cov[used] = np.where(n >= _FEWEST_PIECES, sd / level, np.nan)

    warnings = []
    shortfall = 1 - ewma[used[-1]] / plan.e
    if len(used) >= _FEWEST_SAMPLES and shortfall >= 0.0005:
        text = f"The smoothed mean E is {100 * shortfall:.1f} % under the grade's E."
        warnings.append(EarlyWarning(Sign.EWMA, f"{text} Check the grader's setting."))
    if means[-1] < plan.e:
        errors = float(plan.cov) * plan.e / np.sqrt(sizes)
        rules = Rule(int(broken_rules(means - plan.e, errors)[-1]))
        if Rule.SIX_TRENDING in rules and means[-1] > means[-2]:
            rules ^= Rule.SIX_TRENDING
        warnings += [EarlyWarning(Sign.RUN, text) for rule, text in _RUNS.items() if rule in rules]
    if _is_scattered(plan, int(n[-1]), float(level[-1]), float(sd[-1])):
        text = (
            f"The COV of E over the last {n[-1]:.0f} pieces is {100 * cov[used[-1]]:.1f} %, and "
            f"the grade assumes {float(100 * plan.cov):g} %. Expect low pieces, and check the sort."
        )
        warnings.append(EarlyWarning(Sign.COV, text))
    return Outlook(tuple(warnings), ewma, cov)


def _ewma(values: Floats) -> Floats:
    """Divided by the weights so far, so that it needs no starting value."""
    averages, total, weights = [], 0.0, 0.0
    for value in values.tolist():
        total, weights = (1 - WEIGHT) * total + value, (1 - WEIGHT) * weights + 1
        averages.append(total / weights)
    return np.array(averages)


def _is_scattered(plan: Plan, n: int, mean: float, sd: float) -> bool:
    """Over the plan's COV by more than chance, and enough to put 2.5 % of pieces under min E."""
    if n < _FEWEST_PIECES:
        return False
    assumed = float(plan.cov)
    error = assumed * math.sqrt((0.5 + assumed**2) / (n - 1))
    return sd / mean > assumed + _Z_99 * error and mean - _Z_975 * sd < plan.min_e
