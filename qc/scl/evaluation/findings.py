"""An evaluation's findings as plain data, which pages, PDFs and the API all read."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from ingrade.standards import d5456
from ingrade.standards.d5456 import Property
from ingrade.standards.d5456.control import Plan, evaluate_samples, reduction
from ingrade.standards.d5456.control.period import Values, warning
from ingrade.standards.d5456.control.program import DESIGN_VALUES
from qc.scl.evaluation.period import Data

Findings = dict[str, Any]
_FIGURES = ("n", "design_stress", "margin", "reduce_to", "cov", "cov_rise", "recomputed_m", "new_m")
_DEPTHS, _LENGTHS = (3.5, 5.5, 7.25, 9.5, 11.875, 14, 16, 18, 24), (48, 96, 144, 192, 288)


def findings_of(
    values: Values, plan: Plan, data: Data, chosen: Mapping[Property, float] | None = None
) -> Findings:
    """`values` judges the values in force. `reduction`, if there is one, judges the new ones."""
    first = evaluate_samples(values, data.samples, data.rejected)
    reduced = reduction(
        plan, first, data.samples, data.rejected, chosen=chosen, stay_out=data.failed_otherwise
    )
    final = reduced.evaluations if reduced else first
    lots = {sample.lot for sample in data.samples if not sample.is_retest}
    return {
        "lots": len(lots),
        "rejected_lots": len(data.rejected),
        "values": _each(first, plan),
        "reduction": reduced
        and {"values": _each(final, reduced.plan), "restored": sorted(reduced.restored)},
        "needs_reason": any(each.needs_reason for each in final.values()),
        "is_conclusive": all(each.verdict == d5456.Verdict.AFFIRMED for each in final.values()),
    }


def _each(evaluations: Mapping[Property, d5456.Evaluation], plan: Plan) -> list[dict[str, Any]]:
    found = []
    for measure, name in DESIGN_VALUES.items():
        each, design = evaluations[name], evaluations[name].design
        sizes = {"depth": _DEPTHS, "length": _LENGTHS}.get(name.sized_by or "", ())
        found.append(
            {
                "property": name.value,
                "measure": measure.value,
                "published": design.value,
                "size": design.size,
                "m": design.m,
                "ratio": design.ratio,
                "cov_basis": design.cov_basis,
                "control_level": float(plan.limits[measure].level or 0),
                "size_factors": [[size, design.size_factor(size)] for size in sizes],
                "verdict": each.verdict.value,
                "warning": warning(each),
                "needs_reason": each.needs_reason,
                "excluded": each.excluded,
                "reject_rate": each.reject_rate,
                "kept": _analysis(each.kept),
                "whole": _analysis(each.whole),
                "steps": [asdict(step) for step in each.steps],
            }
        )
    return found


def _analysis(analysis: d5456.Analysis) -> dict[str, Any]:
    found = analysis.characteristic
    return {name: getattr(analysis, name) for name in _FIGURES} | {
        "verdict": analysis.verdict.value,
        "sentence": analysis.sentence,
        "characteristic": found.value,
        "mean": found.mean,
        "distribution": found.distribution and found.distribution.value,
    }
