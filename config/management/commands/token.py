from argparse import ArgumentParser
from typing import Any

from ingrade.accounts.actors import Actor
from ingrade.setup.actions.tokens import issue_token
from ingrade.standards import InputError
from ingrade.ui.commands import DatabaseCommand, active_user


class Command(DatabaseCommand):
    help = "Print a new API token for a user."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user")
        parser.add_argument("--name", default="Command line", help="what the token is for")
        parser.add_argument("--line", metavar="CODE", help="limit it to this line")
        parser.add_argument("--read-only", action="store_true", help="limit it to reading")

    def handle(self, *args: Any, user: str, name: str, **options: Any) -> None:
        owner = active_user(user)
        if options["line"] == "":  # an unset shell variable must not give an unlimited token
            raise InputError("--line needs a line's code.")
        limits = {"line": options["line"] or "", "read_only": options["read_only"]}
        self.stdout.write(issue_token(Actor.system(), owner, name, **limits))
