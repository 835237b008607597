"""Verifying an archive, or the whole database."""

import hashlib
from collections.abc import Iterator, Sequence
from functools import partial

from django.apps import apps
from django.utils.module_loading import autodiscover_modules

from ingrade.accounts.models import Organisation
from ingrade.archives import tables
from ingrade.archives.alert_states import state_faults
from ingrade.archives.contents import KINDS, Archive
from ingrade.archives.findings import CHECKS, Findings
from ingrade.archives.orphans import deleted_owners
from ingrade.archives.packing import MANIFEST, README, Manifest, checksums
from ingrade.audit import chain
from ingrade.audit.heads import check_head
from ingrade.audit.models import Event
from ingrade.audit.sealed import Comparison
from ingrade.facts import files
from ingrade.facts.snapshots import snapshot
from ingrade.standards import InputError

_MOST_ROWS = 200


def verify_archive(archive: Archive, manifest: Manifest) -> Findings:
    autodiscover_modules("archive")
    if archive.kind not in KINDS:
        raise InputError(
            f"This InGrade knows no archive of a {archive.kind!r}. Use {manifest.version} or later."
        )
    findings, actual = Findings(), checksums(archive)
    for name in sorted({*actual, *manifest.sha256}):
        findings.check(name, partial(_edits, archive, name, actual, manifest.sha256))
    findings.check(MANIFEST, partial(_title_faults, archive))
    findings.checked["files"] = len(actual)
    findings.check("", partial(KINDS[archive.kind], archive), 40)
    findings.checked["records recomputed"] = 1
    return findings


def _title_faults(archive: Archive) -> Iterator[str]:
    """No checksum covers the manifest, and its title says whose results these are."""
    readme = archive.members.get(README)
    if readme and not readme.startswith(f"{archive.title}\n\n".encode()):
        yield f"its title is not that of {README}."


def _edits(
    archive: Archive, name: str, actual: dict[str, str], listed: dict[str, str]
) -> Iterator[str]:
    if name not in actual:
        yield "missing."
        return
    if actual[name] != listed.get(name):
        yield "doesn't match its checksum." if name in listed else "added."
    if name.endswith(".csv") and name in listed:
        yield from (f"{row} was altered or added." for row in tables.edited(archive.members[name]))


def verify_database(heads: Sequence[str] = ()) -> Findings:
    autodiscover_modules("verify")
    findings = Findings()
    with snapshot():
        for organisation in Organisation.objects.all():
            findings.check(f"Audit chain of {organisation}", partial(chain.breaks, organisation))
        findings.checked["audit events"] = Event.objects.count()
        for head in heads:
            findings.check(f"Head {head}", partial(_head_faults, head))
            findings.checked["chain heads"] += 1
        sealed = Comparison()
        findings.check("", sealed.differences, _MOST_ROWS)
        findings.checked["rows of facts"] = sealed.rows
        findings.check("", deleted_owners, _MOST_ROWS)
        findings.check("", _file_faults, _MOST_ROWS)
        findings.checked["kept files"] = len(files.kept())
        findings.check("", state_faults, _MOST_ROWS)
        for check in CHECKS:
            check(findings)
    return findings


def _head_faults(head: str) -> list[str]:
    found = check_head(head, Organisation.objects.all())
    return [] if found.matches else [found.text]


def _file_faults() -> Iterator[str]:
    whole = {}
    for path in files.kept():
        with path.open("rb") as file:
            whole[path.name] = hashlib.file_digest(file, "sha256").hexdigest() == path.name
    damaged = {digest for digest, is_whole in whole.items() if not is_whole}
    for model in apps.get_models():
        for column in files.columns_of(model):
            for key, digest in model._base_manager.values_list("pk", column).iterator():
                if digest and not whole.get(digest):
                    damaged.discard(digest)
                    what = "altered" if digest in whole else "missing"
                    yield f"{model._meta.db_table}, id {key}: its file {digest} is {what}."
    yield from (f"The file {digest} is altered." for digest in sorted(damaged))
