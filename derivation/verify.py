from derivation.archive import archive_of
from derivation.models import Derivation
from ingrade import __version__
from ingrade.archives.findings import Findings, verifies


@verifies
def derivations(findings: Findings) -> None:
    for derivation in Derivation.objects.order_by("pk").iterator():
        about = f"Derivation {derivation.pk} {derivation.name!r}"
        if derivation.is_computed:
            if derivation.result.version != __version__:
                about += f", computed by InGrade {derivation.result.version}"
            findings.recompute(about, derivation, archive_of)
            findings.checked["derivations"] += 1
        elif derivation.state == Derivation.State.RUNNING:
            findings.unchecked.append(f"{about} is still running.")
