"""What a plan does by chance, and how fast it catches a drop in E. InGrade's own method.

E is normal with a constant COV. Pieces break at the given rate whatever their E, and still give
an E. The figures are calculated, not simulated, so the same plan always gives the same ones.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ingrade.standards.charts._numbers import Floats, require
from ingrade.standards.charts.run_length import MAX_LIMIT, cusum_run_length
from ingrade.standards.msr._sample_means import SampleMeans, binomial
from ingrade.standards.msr.plan import Plan

DROPS = tuple(percent / 100 for percent in range(-10, 16))
LONGEST_RUN = 1_000_000
# A rule that waits for a longer run than this is as good as off.
_RUNS_KEPT = 30
_MOST_STEPS = 20_000


@dataclass(frozen=True)
class Performance:
    """When mean E is `drop` (a fraction) under the grade's. At 0, signals are by chance.

    A run length is the mean number of samples from a restart to a signal, up to LONGEST_RUN.
    """

    drop: float
    mean_e: float
    run_length: float
    cusum_run_length: float
    retest_passes: float
    qualification_passes: float  # at the smallest size, in every mode that the plan asks for


def plan_performance(
    plan: Plan,
    *,
    break_rate: float = 0.01,
    drops: Sequence[float] = DROPS,
    cov: float | None = None,
) -> tuple[Performance, ...]:
    """One point of the curves for each drop. `cov` is the lumber's, by default the plan's."""
    cov = float(plan.cov) if cov is None else cov
    require(0 <= break_rate <= 1, "break_rate", "The break rate must be from 0 to 100 %.")
    require(0 < cov < 1, "cov", "The COV must be over 0 and under 100 %.")
    require(all(-1 <= drop < 1 for drop in drops), "drops", "A drop must be under 100 %.")
    return tuple(_at(plan, drop, cov, break_rate) for drop in drops)


def _at(plan: Plan, drop: float, cov: float, break_rate: float) -> Performance:
    mean = plan.e * (1 - drop)
    error = cov * mean / math.sqrt(plan.sample_size)
    h = plan.cusum_limit / error
    require(h <= MAX_LIMIT, "cov", "The COV is too small, beside the CUSUM limit, to work with.")

    def passes(size: int, least_mean: int, most_low: int, most_broken: int, modes: int) -> float:
        means = SampleMeans(size, mean, cov * mean, plan.min_e)
        stiff = float(means.at_least(least_mean, range(most_low + 1)))
        return min(1.0, stiff * binomial(size, range(most_broken + 1), break_rate) ** modes)

    size, most = plan.qualification_sizes[0]
    modes = 1 + plan.tension_daily
    means = SampleMeans(plan.sample_size, mean, cov * mean, plan.min_e)
    cusum = min(LONGEST_RUN, cusum_run_length((mean - plan.cusum_reference) / error, h))
    whole = _run_length(plan, *_moves(plan, means, h), break_rate)
    return Performance(
        drop=drop,
        mean_e=mean,
        run_length=min(whole, cusum),  # more rules can't signal later, whatever the grid's error
        cusum_run_length=cusum,
        retest_passes=passes(
            plan.retest_size, plan.retest_mean, plan.retest_low, plan.retest_breaks, 1
        ),
        qualification_passes=passes(size, plan.qualification_mean, most, most, modes),
    )


def _moves(plan: Plan, means: SampleMeans, h: float) -> tuple[Floats, Floats]:
    """Chances of moving between the CUSUM's states (Brook and Evans, 1972) with no signal.

    One matrix is for samples with no low piece, and one for those with too few to signal at once.
    """
    count = min(256, max(64, math.ceil(12 * h)))
    width = plan.cusum_limit / (count - 0.5)
    needed = plan.cusum_reference - (np.arange(-count + 1, count) + 0.5) * width
    rises = np.arange(count) - np.arange(count)[:, None] + count - 1
    none, few = (
        np.diff(means.at_least(needed, low)[rises], axis=1, prepend=0)
        for low in (range(1), range(1, plan.low_in_sample))
    )
    return none, few


def _run_length(plan: Plan, none: Floats, few: Floats, break_rate: float) -> float:
    """Add up the chance of being quiet after each sample, until it falls at a steady rate."""
    unbroken = binomial(plan.sample_size, [0], break_rate)
    some_broken = binomial(plan.sample_size, range(1, plan.breaks_in_sample), break_rate)
    # Where quiet lines stand: by their run of low samples and sum, and by their run of breaks.
    stiffness = np.zeros((min(plan.low_run, _RUNS_KEPT), len(none)))
    strength = np.zeros(min(plan.break_run, _RUNS_KEPT))
    stiffness[0, 0] = strength[0] = quiet = 1.0
    total = 0.0
    for _ in range(_MOST_STEPS):
        stiff = _advance(stiffness.sum(axis=0) @ none, stiffness @ few, plan.low_run)
        strong = _advance(np.array(unbroken), strength * some_broken, plan.break_run)
        stays = float(stiff.sum() * strong.sum() ** (1 + plan.tension_daily))
        if quiet * stays < 1e-12:
            return total + quiet
        stiff, strong = stiff / stiff.sum(), strong / strong.sum()
        if np.abs(stiff - stiffness).sum() + np.abs(strong - strength).sum() < 1e-8:
            break
        stiffness, strength, total, quiet = stiff, strong, total + quiet, quiet * stays
    return min(LONGEST_RUN, total + quiet / max(1 - stays, 1e-300))


def _advance(cleared: Floats, lengthened: Floats, limit: int) -> Floats:
    runs = np.concatenate([cleared[None], lengthened[:-1]])
    if limit > _RUNS_KEPT:
        runs[-1] += lengthened[-1]
    return runs
