"""One cell of a round: the test that decides, and the advice beside it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

import numpy as np

from ingrade.standards.d1990._findings import listed
from ingrade.standards.d1990._plain import plain
from ingrade.standards.d1990.implied import ImpliedValue, implied_design_value
from ingrade.standards.d1990.monitoring import ALPHA, Comparison, compare_cells
from ingrade.standards.d1990.names import DESIGN_NAMES
from ingrade.standards.d1990.targets import StandardCell, Target
from ingrade.standards.d1990.trend import Levels, levels
from ingrade.standards.errors import InputError
from ingrade.standards.statistics import RankSumTest, rank_sum_test, within_mill_correlation

# Raise this when a change here could alter a stored result, so that rounds are recomputed.
METHOD_VERSION = 1


class Question(StrEnum):
    ACTION_LEVEL = "action_level"  # 14.2.3
    WITHIN_RANGE = "within_range"  # 15.4
    DIFFERENCE = "difference"  # 16.1.1


@dataclass(frozen=True)
class Criterion:
    """`acceptable_range` is the fraction by which a derived value may be under the published."""

    question: Question = Question.ACTION_LEVEL
    two_sided: bool = False
    acceptable_range: float = 0.0


@dataclass(frozen=True)
class Subgroup:
    """A mill or a region. `change` is of its median from the whole baseline's."""

    name: str
    n: int
    median: float
    change: float
    p_lower: float


@dataclass(frozen=True)
class CellCheck:
    """`shifted` answers the criterion, and `verdict` says so in a sentence. The rest is advice."""

    shifted: bool
    verdict: str
    levels: Levels
    comparison: Comparison | None
    as_tested: RankSumTest | None
    implied: ImpliedValue | None
    within_mill_correlation: float | None
    regions: tuple[Subgroup, ...]
    mills: tuple[Subgroup, ...]
    disagreements: tuple[str, ...] = ()

    def as_dict(self) -> dict[str, Any]:
        return {**plain(self), "p_value": self.comparison and self.comparison.p_value}


def require_broken(target: Target, cell: StandardCell) -> None:
    if cell.survivors:
        raise InputError(
            f"In {target}, {cell.survivors} pieces didn't break, so their strength is unknown. "
            "The Wilcoxon test needs every piece tested to failure (D1990 14.2.3)."
        )


def check_cell(
    target: Target,
    baseline: StandardCell | None,
    sample: StandardCell,
    criterion: Criterion = Criterion(),
    published: tuple[str, float] | None = None,
) -> CellCheck:
    """`published` is the cell's design value, after the size at which it is stated."""
    if criterion.question != Question.DIFFERENCE:
        require_broken(target, sample)
    if criterion.question == Question.ACTION_LEVEL:
        if baseline is None:
            raise InputError(f"The baseline has no {target} (D1990 3.2.8).")
        require_broken(target, baseline)
    comparison = as_tested = implied = None
    regions: tuple[Subgroup, ...] = ()
    mills = regions
    if baseline and not baseline.survivors and not sample.survivors:
        comparison = compare_cells(
            baseline.values,
            sample.values,
            two_sided=criterion.two_sided or criterion.question == Question.DIFFERENCE,
            baseline_mills=baseline.mills if any(baseline.mills) else None,
            sample_mills=sample.mills if any(sample.mills) else None,
        )
        as_tested = rank_sum_test(sample.as_tested, baseline.as_tested)
        regions, mills = (_by(names, sample, baseline) for names in (sample.regions, sample.mills))
    if not sample.survivors:
        size, value = published or (target.size, None)
        implied = implied_design_value(target.property, sample.values, target.grade, size, value)
    if criterion.question == Question.WITHIN_RANGE:
        shifted, verdict = _outside_range(target, implied, criterion.acceptable_range)
    elif criterion.question == Question.ACTION_LEVEL and comparison:
        shifted, verdict = comparison.action_level_reached, comparison.verdict
    else:
        shifted, verdict = _differs(comparison)
    correlation = within_mill_correlation(np.log(sample.values), sample.mills)
    summary = levels(sample.values, sample.mills)
    check = CellCheck(
        shifted, verdict, summary, comparison, as_tested, implied, correlation, regions, mills
    )
    if criterion.question != Question.ACTION_LEVEL:
        return check
    return replace(check, disagreements=tuple(_disagreements(target, check)))


def _by(names: list[str], sample: StandardCell, baseline: StandardCell) -> tuple[Subgroup, ...]:
    labels, reference = np.array(names), np.sort(baseline.values)
    found = []
    for name in sorted(set(names) - {""}):
        own = sample.values[labels == name]
        median, p = float(np.median(own)), rank_sum_test(own, reference).p_lower
        found.append(Subgroup(name, len(own), median, median / float(np.median(reference)) - 1, p))
    return tuple(sorted(found, key=lambda group: group.median))


def _outside_range(target: Target, implied: ImpliedValue | None, share: float) -> tuple[bool, str]:
    name = DESIGN_NAMES[target.property].capitalize()
    if implied is None or not implied.published:
        raise InputError(f"{target} has no published value to confirm (D1990 15.4).")
    if implied.value is None:
        return True, f"Not confirmed: under 28 pieces give no tolerance limit, and so no {name}."
    outside = round(implied.value / implied.published, 9) < round(1 - share, 9)
    return outside, (
        f"The derived {name} is {'outside' if outside else 'within'} the acceptable range: "
        f"{100 * implied.value / implied.published:.1f} % of the published value, where "
        f"{100 * (1 - share):g} % is needed."
    )


def _differs(comparison: Comparison | None) -> tuple[bool, str]:
    if comparison is None:
        return True, (
            "The cell is new, or has pieces that didn't break, so it can't be tested against the "
            "original and is taken as different."
        )
    test = f"two-sided Wilcoxon p = {comparison.p_value:.3g}"
    if comparison.p_value > ALPHA:
        return False, f"The cell doesn't differ significantly from the original ({test})."
    side = "lower" if comparison.action_level_reached else "higher"
    return True, f"The cell is significantly {side} than the original ({test})."


def _disagreements(target: Target, check: CellCheck) -> Iterator[str]:
    assert check.comparison
    assert check.as_tested
    assert check.implied
    for found in check.comparison.diagnostics:
        if found.name == "mill_aware_agrees" and found.outcome == "failed":
            yield found.detail
    tail = ALPHA / 2 if check.comparison.two_sided else ALPHA
    if (check.as_tested.p_lower <= tail) != check.shifted:
        yield "As tested, the values give the other verdict: the adjustments decide this cell."
    p, what = check.implied.p_short, "mean" if target.property == "moe" else "5th percentile"
    if p is not None and (p <= ALPHA) != check.shifted:
        yield (
            f"The one-sample test, which is only advice, disagrees: the {what} is "
            f"{'not ' * check.shifted}significantly under what the published value needs, "
            f"with p = {p:.3g}."
        )
    # Each region has its share of the level, or one of many would often stand out by chance.
    low = [group.name for group in check.regions if group.p_lower <= ALPHA / len(check.regions)]
    if low and not check.shifted:
        yield f"The whole cell passes, but these regions are significantly low: {listed(low)}."
