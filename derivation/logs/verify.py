from derivation.logs.archive import archive_of
from derivation.logs.models import LogGrade
from ingrade.archives.findings import Findings, verifies


@verifies
def log_grades(findings: Findings) -> None:
    for grade in LogGrade.objects.order_by("pk"):
        findings.recompute(f"Log grade {grade.pk} {grade.name!r}", grade, archive_of)
        findings.checked["log grades"] += 1
