from typing import Any

from django.core.management import BaseCommand

from ingrade.facts.schema import Schema


class DatabaseCommand(BaseCommand):
    """A command that needs a migrated database."""

    requires_system_checks = []

    def execute(self, *args: Any, **options: Any) -> Any:
        Schema().require_current()
        return super().execute(*args, **options)
