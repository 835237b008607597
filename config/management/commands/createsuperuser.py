from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand

from ingrade.standards import InputError

_INSTEAD = (
    "InGrade has no superuser. On an empty database, `ingrade serve` prints a link that creates "
    "the first administrator. For a forgotten password, run `ingrade changepassword USER`."
)


class Command(BaseCommand):
    """Django's own would make a user with no role, whose existence ends that link for good."""

    help = _INSTEAD
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.usage = _INSTEAD  # shown for Django's options, such as --username

    def handle(self, *args: Any, **options: Any) -> None:
        raise InputError(_INSTEAD)
