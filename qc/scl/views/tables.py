"""Results as rows, for scl_qc/results.html."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from ingrade.standards.d5456.control import Measure
from qc.models import Lot
from qc.scl import wording
from qc.scl.coverage import Coverage
from qc.scl.models import Outcome, SclResult
from qc.scl.program import Program
from qc.wording import Badge

_TONES = {Outcome.PASSED: "good", Outcome.FAILED: "bad", Outcome.SHORT: "warn"}


def badge_of(result: SclResult) -> Badge:
    return Badge(_TONES[Outcome(result.outcome)], result.get_outcome_display())


def means_text(result: SclResult, si: bool) -> str:
    means = [
        (measure, result.figures[measure]["mean"])
        for measure in Measure
        if measure in result.figures
    ]
    return ", ".join(wording.figure(mean, measure, si) for measure, mean in means)


def result_rows(results: Iterable[SclResult]) -> list[dict[str, Any]]:
    return [
        {
            "result": result,
            "badge": badge_of(result),
            "causes": wording.causes_text(result.causes),
            "pieces": max(len(each["adjusted"]) for each in result.figures.values()),
            "means": means_text(result, False),
            "means_si": means_text(result, True),
        }
        for result in results
    ]


def tests_of(lot: Lot) -> dict[str, Any]:
    line = lot.line
    owed = Coverage(Program(line), [lot]).owed(lot)
    standing_for = [result.pk for each in owed for result in each.results]
    sources = {lot.key, *lot.holds.values_list("episode__failure__lot_key", flat=True)}
    results = line.scl_results.select_related("sample")
    listed = (
        results.filter(pk__in=standing_for)
        | results.filter(lot_key=lot.key)
        | results.filter(lot_key__in=sources, is_retest=True)
    )
    return {
        "tests_template": "scl_qc/lot_tests.html",
        "owed": [
            {
                "name": wording.name_of(each.test),
                "owed": each,
                "note": "" if each.gates else _("the lot doesn't wait for it"),
            }
            for each in owed
        ],
        "rows": result_rows(listed[:100]),
    }
