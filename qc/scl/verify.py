from collections.abc import Iterator
from functools import partial

from ingrade.archives.findings import Findings, verifies
from ingrade.standards import msr
from qc.models import Hold, Line
from qc.scl.archive import archive_of
from qc.scl.models import Evaluation, Outcome


@verifies
def holds(findings: Findings) -> None:
    for line in Line.objects.exclude(scl_product=None):
        if not line.pending:
            findings.check(f"Line {line}", partial(_hold_faults, line))


def _hold_faults(line: Line) -> Iterator[str]:
    passed = line.scl_results.filter(is_retest=True, outcome=Outcome.PASSED)
    for failure in line.failures.filter(episode__hold=Hold.RELEASED).select_related("episode"):
        own = passed.filter(test=failure.test, lot_key=failure.lot_key)
        if failure.episode.failed_at or not own.exists():
            yield f"the hold on lot {failure.lot_number!r} is released, and no test clears it."
    is_stopped = line.episodes.unsettled().exists() or line.failures.filter(needs_correction=True)
    if line.status == msr.Status.IN_CONTROL and is_stopped:
        yield "its status is in_control, and a failure is not settled."


@verifies
def evaluations(findings: Findings) -> None:
    for evaluation in Evaluation.objects.select_related("line").order_by("pk").iterator(10):
        findings.recompute(f"{evaluation} of line {evaluation.line}", evaluation, archive_of)
        findings.checked["SCL evaluations"] += 1
