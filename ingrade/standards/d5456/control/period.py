"""A period's cumulative evaluation, repeated under the new control level after a reduction."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ingrade.standards.d5456 import (
    DesignValue,
    Evaluation,
    Property,
    Verdict,
    at_least,
    evaluate,
    single_size_m,
)
from ingrade.standards.d5456.control.defaults import rebased
from ingrade.standards.d5456.control.plan import Plan
from ingrade.standards.d5456.control.program import DESIGN_VALUES, Measure
from ingrade.standards.d5456.control.verdicts import Sums, judge
from ingrade.standards.d5456.evaluation import COV_RISE

Values = Mapping[Property, DesignValue]
NARROW_MARGIN = 0.03
_NEAR_RISE = 0.01


@dataclass(frozen=True)
class LotSample:
    lot: str
    results: Mapping[Measure, Sequence[Fraction]]  # raw, in psi
    is_retest: bool = False


@dataclass(frozen=True)
class Reduction:
    """`restored` are the rejected lots that are in control under the new `plan`."""

    values: Values
    plan: Plan
    restored: frozenset[str]
    evaluations: Mapping[Property, Evaluation]


def evaluate_samples(
    values: Values, samples: Sequence[LotSample], rejected: Collection[str] = ()
) -> dict[Property, Evaluation]:
    found = {}
    for measure, name in DESIGN_VALUES.items():
        pieces = [(each, raw) for each in samples for raw in each.results.get(measure, ())]
        found[name] = evaluate(
            values[name],
            [float(raw) for _, raw in pieces],
            rejected=[each.lot in rejected for each, _ in pieces],
            retest=[each.is_retest for each, _ in pieces],
        )
    return found


def reduction(
    plan: Plan,
    evaluations: Mapping[Property, Evaluation],
    samples: Sequence[LotSample],
    rejected: Collection[str] = (),
    *,
    chosen: Mapping[Property, float] | None = None,
    stay_out: Collection[str] = (),
) -> Reduction | None:
    """The reduction that the evaluations force, or that the producer has `chosen` (10.6.2.2).

    A lower level lets weak lots back in, which may lower the value again, so this repeats until
    the values stand. `samples` are in order. The lots that `stay_out` failed some other test.
    """
    found = None
    while (values := _revised(evaluations, chosen or {})) != _designs(evaluations):
        new_plan = rebased(plan, values, plan.values_version + 1)
        restored = frozenset(rejected) - _failing(new_plan, samples) - set(stay_out)
        evaluations = evaluate_samples(values, samples, set(rejected) - restored)
        found = Reduction(values, new_plan, restored, evaluations)
    return found


def _designs(evaluations: Mapping[Property, Evaluation]) -> Values:
    return {name: each.design for name, each in evaluations.items()}


def _revised(
    evaluations: Mapping[Property, Evaluation], chosen: Mapping[Property, float]
) -> Values:
    revised = {}
    for name, each in evaluations.items():
        lowest = min(filter(None, (each.design.value, each.kept.reduce_to, chosen.get(name))))
        m = None if each.verdict == Verdict.NOT_ENOUGH_DATA else each.kept.new_m
        revised[name] = each.design.revised(lowest, m)
    return revised


def _failing(plan: Plan, samples: Sequence[LotSample]) -> set[str]:
    sums: Sums = {}
    return {
        each.lot
        for each in samples
        for judged in judge(plan, each.results, None if each.is_retest else sums)
        if judged.signals
    }


def warning(evaluation: Evaluation) -> str | None:
    """The worst of what threatens a value before its formal evaluation. InGrade's own method."""
    kept = evaluation.kept
    if evaluation.verdict == Verdict.NOT_ENOUGH_DATA:
        # A wide spread or many rejects also leave too little data, and are no cause for silence.
        counted = (a for a in (kept, evaluation.whole) if a.n >= a.characteristic.least)
        is_weak = any((each.margin or 0) < NARROW_MARGIN or each.new_m for each in counted)
        return "doubtful" if is_weak else None
    threats = {
        "short": evaluation.verdict == Verdict.REDUCE,
        "exclusions": evaluation.rests_on_exclusions,
        "tail": evaluation.needs_reason,
        "spread": kept.new_m is not None,
        "narrow": (kept.margin or 0) < NARROW_MARGIN,
        "widening": _nears_a_lower_m(evaluation),
    }
    return next((name for name, applies in threats.items() if applies), None)


def _nears_a_lower_m(evaluation: Evaluation) -> bool:
    """10.6.3 changes m in one step, which can take a wide margin away without its narrowing."""
    design, kept = evaluation.design, evaluation.kept
    if not (design.m and design.cov_basis and at_least(kept.cov_rise or 0, _NEAR_RISE)):
        return False
    m = single_size_m(design.property, design.cov_basis + COV_RISE)
    lost = design.revised(m=min(max(m, 1.0), design.m)).to_reference() / design.to_reference()
    return (1 + (kept.margin or 0)) * lost < 1 + NARROW_MARGIN
