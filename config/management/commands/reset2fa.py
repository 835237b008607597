from argparse import ArgumentParser
from typing import Any

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import User
from ingrade.setup.actions.people import reset_second_step
from ingrade.standards import InputError
from ingrade.ui.commands import DatabaseCommand


class Command(DatabaseCommand):
    help = "Remove a user's authenticator app and recovery codes, and end their logins."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user")

    def handle(self, *args: Any, user: str, **options: Any) -> None:
        person = User.objects.filter(username=user.lower()).first()
        if person is None:
            raise InputError(f"There is no user {user!r}.")
        reset_second_step(Actor.system(), person)
        self.stdout.write(f"{person.username} can log in with the password alone.")
