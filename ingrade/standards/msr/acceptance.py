"""Whether a retest or a qualification sample passes."""

from dataclasses import dataclass, replace
from enum import IntEnum

from ingrade.standards.msr.plan import Mode, Plan
from ingrade.standards.msr.samples import Purpose


class Result(IntEnum):
    NONE = 0  # a routine sample
    PASSED = 1
    FAILED = 2
    SHORT = 3


@dataclass(frozen=True)
class Requirement:
    pieces: int
    mean: int | None
    most_low: int
    most_broken: int
    best_e: int | None = None  # the most that the untested pieces are hoped to average


def requirement(plan: Plan, purpose: Purpose, mode: Mode, tested: int) -> Requirement:
    has_mean = mode == Mode.BENDING
    if purpose == Purpose.RETEST:
        mean = plan.retest_mean if has_mean else None
        best_e = plan.e * 6 // 5
        return Requirement(plan.retest_size, mean, plan.retest_low, plan.retest_breaks, best_e)
    met = [row for row in plan.qualification_sizes if row[0] <= tested]
    pieces, most = met[-1] if met else plan.qualification_sizes[0]
    return Requirement(pieces, plan.qualification_mean if has_mean else None, most, most)


def as_retest(plan: Plan, mode: Mode, tested: int) -> Requirement:
    """The retest's limits for a larger sample, with failures allowed in proportion."""
    need = requirement(plan, Purpose.RETEST, mode, tested)
    low, broken = (
        most * max(tested, need.pieces) // need.pieces for most in (need.most_low, need.most_broken)
    )
    return replace(need, most_low=low, most_broken=broken)


def accept(
    need: Requirement, *, tested: int, measured: int, moe_sum: int, low: int, broken: int
) -> Result:
    """A short sample fails when its failures or its mean are past saving."""
    if low > need.most_low or broken > need.most_broken:
        return Result.FAILED
    if tested < need.pieces:
        rest = need.pieces - measured
        if need.mean and need.best_e and rest > 0:
            is_lost = moe_sum + rest * need.best_e < need.mean * need.pieces
            return Result.FAILED if is_lost else Result.SHORT
        return Result.SHORT
    if need.mean is not None and (not measured or moe_sum < need.mean * measured):
        return Result.FAILED
    return Result.PASSED
