from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from ingrade.backups.manifest import key_mark
from ingrade.backups.reading import kept_files
from ingrade.backups.restoring import restore


class Command(BaseCommand):
    help = "Fill an empty database, of either kind, from a backup, and migrate it."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        found = restore(Path(file))
        rows = sum(table.rows for table in found.tables.values())
        self.stdout.write(
            f"Restored {rows:,} rows and {len(kept_files(found)):,} files, as they stood at "
            f"{found.taken_at:%Y-%m-%d %H:%M:%S} UTC. `ingrade verify` checks them."
        )
        if found.key_mark != key_mark():
            self.stderr.write(
                "Warning: the backup was taken under another secret key. Passwords and API tokens "
                "still work, but nobody with two-step login can log in. Set SECRET_KEY, or copy "
                "the old data folder's secret-key into the new one. If the key is lost, see "
                "`ingrade reset2fa --help`."
            )
