from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from ingrade.facts.schema import Schema
from ingrade.standards import InputError
from ingrade.tables import limits


class DatabaseCommand(BaseCommand):
    """A command that needs a migrated database."""

    requires_system_checks = []

    def execute(self, *args: Any, **options: Any) -> Any:
        schema = Schema()
        schema.refuse_if_newer()
        if schema.is_behind:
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
