"""Judging a sample. The arithmetic is exact, so a value on a limit has one verdict everywhere."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from math import isqrt

from ingrade.standards.d5456.control.plan import Limits, Plan
from ingrade.standards.d5456.control.program import Measure

# Raise it when a change here could alter a verdict: every line is then replayed.
METHOD_VERSION = 1
# A sum is a whole number of millionths of a standard error.
SCALE = 10**6
# Each measure's sum, with the target that it was kept against.
Sums = dict[str, tuple[str, int]]


class Signal(StrEnum):
    LOW_PIECE = "low_piece"
    LOW_MEAN = "low_mean"
    HIGH_MEAN = "high_mean"
    DRIFT = "drift"


@dataclass(frozen=True)
class Judged:
    measure: Measure
    adjusted: Sequence[Fraction]
    mean: Fraction
    cusum: Fraction | None  # in standard errors
    signals: Sequence[Signal]


def judge(
    plan: Plan, results: Mapping[Measure, Sequence[Fraction]], sums: Sums | None = None
) -> list[Judged]:
    """One sample's raw results, in psi or percent. A routine sample carries `sums` on, in place.

    A re-examination has no `sums`: it is judged on its own pieces, and leaves the CUSUM alone.
    """
    found = []
    for measure, raw in results.items():
        if not raw:
            continue
        limits = plan.limits[measure]
        ratio = Fraction(limits.ratio)
        adjusted = [value * ratio for value in raw]
        mean = sum(adjusted, Fraction()) / len(adjusted)
        signals, cusum = _against(limits, min(adjusted), mean), None
        if sums is not None and limits.target:
            cusum = Fraction(_carry(plan, measure, mean, len(raw), sums), SCALE)
            if cusum > plan.cusum_h:
                signals.append(Signal.DRIFT)
        found.append(Judged(measure, adjusted, mean, cusum, signals))
    return found


def _against(limits: Limits, lowest: Fraction, mean: Fraction) -> list[Signal]:
    broken = {
        Signal.LOW_PIECE: limits.least_piece and lowest < limits.least_piece,
        Signal.LOW_MEAN: limits.least_mean and mean < limits.least_mean,
        Signal.HIGH_MEAN: limits.most_mean and mean > limits.most_mean,
    }
    return [signal for signal, is_broken in broken.items() if is_broken]


def _carry(plan: Plan, measure: Measure, mean: Fraction, pieces: int, sums: Sums) -> int:
    """At most the limit is carried on: low lots keep signalling, and one good lot ends it."""
    limits = plan.limits[measure]
    assert limits.target
    assert limits.sd
    target = str(Fraction(limits.target))
    kept_against, before = sums.get(measure, (target, 0))
    shortfall = (Fraction(limits.target) - mean) / Fraction(limits.sd) * SCALE
    errors = isqrt(int(shortfall**2 * pieces)) * (1 if shortfall > 0 else -1)
    total = max(0, (before if kept_against == target else 0) + errors - int(plan.cusum_k * SCALE))
    sums[measure.value] = (target, min(total, int(plan.cusum_h * SCALE)))
    return total
