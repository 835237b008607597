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
    means: Floats
    errors: Floats  # of a mean, at the grade's E and COV; the run rules count in these
    history: tuple[tuple[EarlyWarning, ...], ...]  # the warnings after each sample


def outlook(samples: Samples, plan: Plan) -> Outlook:
    """From the full routine samples among these. The last 40 are enough."""
    counts = tally(samples, plan)
    routine = samples.purpose == PURPOSES.index(Purpose.ROUTINE)
    used = np.flatnonzero(routine & (counts.measured >= plan.sample_size))
    ewma, cov, means, errors = np.full((4, len(samples)), np.nan)
    history: list[tuple[EarlyWarning, ...]] = [()] * len(samples)
    if not len(used):
        return Outlook((), ewma, cov, means, errors, tuple(history))
    sizes = counts.measured[used]
    deviations = np.where(samples.moe == MISSING, 0.0, samples.moe - plan.e)
    owner = np.repeat(np.arange(len(samples)), np.diff(samples.starts))
    n, total, squares = (
        np.convolve(values, np.ones(COV_WINDOW))[: len(used)]
        for values in (sizes, *(np.bincount(owner, deviations**p)[used] for p in (1, 2)))
    )
    sd = np.sqrt(np.maximum(squares - total**2 / n, 0) / np.maximum(n - 1, 1))
    level = plan.e + total / n
    cov[used] = np.where(n >= _FEWEST_PIECES, sd / level, np.nan)

    means[used] = counts.moe_sum[used] / sizes
    errors[used] = float(plan.cov) * plan.e / np.sqrt(sizes)
    deviation = means[used] - plan.e
    ewma[used] = _ewma(deviation) + plan.e
    rules = np.where(deviation < 0, broken_rules(deviation, errors[used]), 0)
    rules[1:][np.diff(deviation) > 0] &= ~int(Rule.SIX_TRENDING)  # a rising run is good news

    for place, sample in enumerate(used.tolist()):
        found = []
        shortfall = 1 - ewma[sample] / plan.e
        if place + 1 >= _FEWEST_SAMPLES and shortfall >= 0.0005:
            text = f"The smoothed mean E is {100 * shortfall:.1f} % under the grade's E."
            found.append(EarlyWarning(Sign.EWMA, f"{text} Check the grader's setting."))
        if broken := int(rules[place]):
            found += [EarlyWarning(Sign.RUN, text) for rule, text in _RUNS.items() if rule & broken]
        if _is_scattered(plan, int(n[place]), float(level[place]), float(sd[place])):
            text = (
                f"The COV of E over the last {n[place]:.0f} pieces is {100 * cov[sample]:.1f} %, "
                f"and the grade assumes {float(100 * plan.cov):g} %. "
                "Expect low pieces, and check the sort."
            )
            found.append(EarlyWarning(Sign.COV, text))
        history[sample] = tuple(found)
    return Outlook(history[used[-1]], ewma, cov, means, errors, tuple(history))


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
