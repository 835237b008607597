from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from ingrade.backups.models import Backup
from ingrade.backups.reading import is_backup
from ingrade.backups.writing import back_up
from ingrade.facts.schema import Schema
from ingrade.standards import InputError


class Command(BaseCommand):
    help = "Write the database and its files to one file. The service may go on running."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        path = Path(file).resolve()
        if path.exists() and not (path.is_file() and (is_backup(path) or not path.stat().st_size)):
            raise InputError(f"{file} exists and is not a backup, so it wasn't replaced.")
        run = back_up(path, Backup.Cause.COMMAND)
        if not Schema().is_behind:
            run.save()
        if run.error:
            raise InputError(run.error)
        self.stdout.write(
            f"Wrote {run.rows:,} rows and {run.files:,} files to {file}.\n"
            "The secret key is not in it: keep SECRET_KEY, or the data folder's secret-key, too."
        )
