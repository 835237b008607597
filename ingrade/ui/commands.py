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
        Schema().require_current()
        return super().execute(*args, **options)


def read_file(path: Path) -> bytes:
    try:
        if path.stat().st_size > limits.FILE_BYTES:
            raise limits.too_large()
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None
