from pathlib import Path
from typing import Any

from django.core.management import BaseCommand
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from ingrade.standards import InputError
from ingrade.tables import limits


class DatabaseCommand(BaseCommand):
    """A command that needs a migrated database."""

    requires_system_checks = []

    def execute(self, *args: Any, **options: Any) -> Any:
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise InputError(
                "The database is empty or from an older version. Check INGRADE_DATA or "
                "DATABASE_URL, or run `ingrade migrate`."
            )
        return super().execute(*args, **options)


def read_file(path: Path) -> bytes:
    try:
        if path.stat().st_size > limits.FILE_BYTES:
            raise limits.too_large()
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None
