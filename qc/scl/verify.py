from ingrade.archives.findings import Findings, verifies
from qc.scl.archive import archive_of
from qc.scl.models import Evaluation


@verifies
def evaluations(findings: Findings) -> None:
    for evaluation in Evaluation.objects.select_related("line").order_by("pk").iterator(10):
        findings.recompute(f"{evaluation} of line {evaluation.line}", evaluation, archive_of)
        findings.checked["SCL evaluations"] += 1
