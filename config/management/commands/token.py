from argparse import ArgumentParser
from typing import Any

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import User
from ingrade.setup.actions.tokens import issue_token
from ingrade.standards import InputError
from ingrade.ui.commands import DatabaseCommand


class Command(DatabaseCommand):
    help = "Print a new API token for a user."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user")
        parser.add_argument("--name", default="Command line", help="what the token is for")

    def handle(self, *args: Any, user: str, name: str, **options: Any) -> None:
        owner = User.objects.filter(username=user.lower(), is_active=True).first()
        if owner is None:
            raise InputError(f"There is no active user {user!r}.")
        self.stdout.write(issue_token(Actor.system(), owner, name))
