from collections.abc import Iterator

from ingrade.archives.findings import Findings, verifies
from monitoring.archive import archive_of
from monitoring.models import Program, Result


@verifies
def programs(findings: Findings) -> None:
    findings.check("", _stage_faults)


def _stage_faults() -> Iterator[str]:
    """A program's stage changes, so nothing seals it. Its timeline is sealed."""
    for program in Program.objects.all():
        last = program.entries.order_by("number").last()
        if last and (last.after, last.number) != (program.state, program.entry_count):
            yield (
                f"monitoring_program, id {program.pk} ({program.species!r}): is {program.state} "
                f"at entry {program.entry_count}, and its timeline ends {last.after} at entry "
                f"{last.number}."
            )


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
