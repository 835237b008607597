from typing import Any

from django.core.management import BaseCommand

from ingrade.accounts.models import User
from ingrade.facts.schema import Schema
from ingrade.standards import InputError


class DatabaseCommand(BaseCommand):
    """A command that needs a migrated database."""

    requires_system_checks = []

    def execute(self, *args: Any, **options: Any) -> Any:
        Schema().require_current()
        return super().execute(*args, **options)


def active_user(name: str) -> User:
    user = User.objects.filter(username=name.lower(), is_active=True).first()
    if user is None:
        raise InputError(f"There is no active user {name!r}.")
    return user
