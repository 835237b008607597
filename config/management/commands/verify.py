import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from ingrade import __version__
from ingrade.archives.findings import Findings
from ingrade.archives.packing import fingerprint, unpacked
from ingrade.archives.verifying import verify_archive, verify_database
from ingrade.audit.heads import hash_in
from ingrade.facts.schema import Schema
from ingrade.standards import InputError


class Command(BaseCommand):
    help = "Check the records and recompute the results. Exit 1 on a difference."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("archive", nargs="?", type=Path, help="without one, the database")
        parser.add_argument(
            "--head", action="append", default=[], help="a hash printed on a report; repeatable"
        )

    def handle(self, *args: Any, archive: Path | None, head: list[str], **options: Any) -> None:
        if archive is None:
            Schema().require_current()
            findings = verify_database([hash_in(text) for text in head])
        elif head:
            raise InputError("--head checks the database's chains, so it takes no archive.")
        else:
            findings = self._archive(Path(archive))
        for line in findings.differences:
            self._say(line)
        for line in findings.unchecked:
            self._say(f"Not recomputed: {line}")
        self._say(f"Checked {', '.join(f'{k}: {n:,}' for k, n in findings.checked.items())}.")
        self._say(f"Differences: {findings.count:,}." if findings.count else "No difference.")
        if findings.count:
            sys.exit(1)

    def _archive(self, path: Path) -> Findings:
        archive, manifest = unpacked(path)
        findings, chain = verify_archive(archive, manifest), manifest.chain
        self._say(f"{manifest.title}, exported {manifest.exported_at:%Y-%m-%d %H:%M %Z}")
        self._say(f"Audit chain of {chain.organisation}, event {chain.event}: {chain.hash}")
        self._say(f"Fingerprint: {fingerprint(archive)}")
        if manifest.version != __version__:
            self._say(f"InGrade {manifest.version} exported it, and {__version__} recomputed it.")
        return findings

    def _say(self, line: str) -> None:
        """On one line, as a name could otherwise pass itself off as a verdict."""
        self.stdout.write("".join(c if c.isprintable() else " " for c in line))
