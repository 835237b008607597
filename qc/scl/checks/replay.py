"""The check job's steps for SCL."""

from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from ingrade.standards import msr
from ingrade.standards.d5456.control import Judged, Plan, QaTest, Sums, judge
from qc.checks.history import Plans
from qc.kinds import Computed
from qc.models import Line, Sample
from qc.models.lots import lot_key
from qc.scl.checks.failures import reconcile
from qc.scl.evaluation.running import queue_evaluation
from qc.scl.models import Outcome
from qc.scl.program import plan_of
from qc.scl.readings import Results, results_of

_FIELDS = ("sample", "tested_at", "place", "version", "test", "lot_key", "is_retest")


class SclReplay:
    def __init__(
        self, line: Line, plans: Plans, after: datetime, state: dict[str, Any] | None
    ) -> None:
        self.plans, self.start = plans, after
        self.sums = sums_in(state)

    def advance(self, samples: QuerySet[Sample], after: datetime, end: datetime | None) -> Computed:
        heads = list(samples.values_list("pk", "original", "tested_at", "purpose", "mode", "lots"))
        results, rows = results_of([head[0] for head in heads]), []
        for key, original, at, purpose, test, lots in heads:
            version, is_retest = self.plans.at(at), purpose == msr.Purpose.RETEST
            head = (key, at, original or key, version.pk, test, lot_key(lots[0]), is_retest)
            judged = judged_sample(plan_of(version), test, results[key], is_retest, self.sums)
            rows.append((*head, *judged))
        through = end or (heads[-1][2] if heads else after)
        return Computed(through, {"sums": dict(self.sums)}, [*_FIELDS, "outcome", "figures"], rows)

    def conclude(self, line: Line) -> None:
        queue_evaluation(line)
        reconcile(line, self.start)


def sums_in(state: dict[str, Any] | None) -> Sums:
    return {name: (s[0], s[1]) for name, s in (state or {}).get("sums", {}).items()}


def judged_sample(
    plan: Plan, test: str, results: Results, is_retest: bool, sums: Sums
) -> tuple[str, dict[str, Any]]:
    """The outcome, and each measure's figures. A routine sample moves `sums` on."""
    judged = judge(plan, results, None if is_retest else sums)
    pieces = min(len(results.get(measure, ())) for measure in QaTest(test).measures)
    outcome = Outcome.PASSED
    if any(each.signals for each in judged):
        outcome = Outcome.FAILED
    elif is_retest and pieces < plan.schedules[QaTest(test)].retest_pieces:
        outcome = Outcome.SHORT
    return outcome.value, {each.measure.value: _figures(each) for each in judged}


def _figures(judged: Judged) -> dict[str, object]:
    return {
        "adjusted": [float(value) for value in judged.adjusted],
        "mean": float(judged.mean),
        "cusum": None if judged.cusum is None else float(judged.cusum),
        "signals": [signal.value for signal in judged.signals],
    }
