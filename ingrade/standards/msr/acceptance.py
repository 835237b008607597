"""Whether a retest or a qualification sample passes."""

from dataclasses import dataclass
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


def requirement(plan: Plan, purpose: Purpose, mode: Mode, tested: int) -> Requirement:
    has_mean = mode == Mode.BENDING
    if purpose == Purpose.RETEST:
        mean = plan.retest_mean if has_mean else None
        return Requirement(plan.retest_size, mean, plan.retest_low, plan.retest_breaks)
    met = [row for row in plan.qualification_sizes if row[0] <= tested]
    pieces, most = met[-1] if met else plan.qualification_sizes[0]
    return Requirement(pieces, plan.qualification_mean if has_mean else None, most, most)


def accept(
    need: Requirement, *, tested: int, measured: int, moe_sum: int, low: int, broken: int
) -> Result:
    """Too many failures fail even a short sample, so that stopping early can't hide them."""
    if low > need.most_low or broken > need.most_broken:
        return Result.FAILED
    if tested < need.pieces:
        return Result.SHORT
    if need.mean is not None and (not measured or moe_sum < need.mean * measured):
        return Result.FAILED
    return Result.PASSED
