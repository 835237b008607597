from argparse import ArgumentParser
from getpass import getpass
from typing import Any

from ingrade.accounts.actors import Actor
from ingrade.setup.actions import passwords
from ingrade.standards import InputError
from ingrade.ui.commands import DatabaseCommand, active_user


class Command(DatabaseCommand):
    """In place of Django's own, which would leave no audit event."""

    help = "Ask for a user's new password, and end their logins."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user")

    def handle(self, *args: Any, user: str, **options: Any) -> None:
        person = active_user(user)
        try:
            password, again = getpass("New password: "), getpass("The same again: ")
        except EOFError:
            raise InputError("No password was typed.") from None
        if password != again:
            raise InputError("The two passwords differ. Nothing was changed.")
        passwords.reset(Actor.system(), person, password)
        self.stdout.write(f"{person.username} has a new password.")
