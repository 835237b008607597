from ingrade.archives.findings import Findings, verifies
from monitoring.archive import archive_of
from monitoring.models import Result


@verifies
def rounds(findings: Findings) -> None:
    for result in Result.objects.select_related("round__program").defer("text").order_by("round"):
        found = result.round
        about = f"{found} of program {found.program_id} {found.program.species!r}"
        if not result.is_current:
            findings.unchecked.append(f"{about} is still being checked.")
        elif result.error:
            findings.unchecked.append(f"{about} has no result: {result.error}")
        else:
            findings.recompute(about, found, archive_of)
            findings.checked["monitoring rounds"] += 1
