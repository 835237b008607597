from derivation.scl.archive import archive_of
from derivation.scl.models import Qualification
from ingrade.archives.findings import Findings, verifies


@verifies
def qualifications(findings: Findings) -> None:
    """One that isn't certified has no stored result."""
    for each in Qualification.objects.filter(certification__isnull=False):
        findings.recompute(f"SCL qualification {each.pk}", each, archive_of)
        findings.checked["SCL qualifications"] += 1
