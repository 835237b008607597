"""The `ingrade` command."""

import argparse
import io
import os
import sys
from importlib import import_module

from ingrade import __version__, progress
from ingrade.errors import Refused
from ingrade.standards import InputError

# These run without Django, so they start quickly and create no database, key or data folder.
# Each module has `add_arguments(parser)` and `run(args) -> Output`.
FILE_COMMANDS = {
    "stats": ("derivation.commands.stats", "Statistics and tolerance limits of one property"),
    "compare": ("monitoring.commands.compare", "The D1990 Wilcoxon check of two cells"),
    "plan": ("monitoring.commands.plan", "False alarms, power and mills for a monitoring round"),
    "derive": ("derivation.commands.derive", "D1990 design values from in-grade tests"),
    "fpl": ("derivation.commands.fpl", "The seven programs of FPL-GTR-126"),
    "logs": ("derivation.commands.logs", "D3957 grades of wall-logs and sawn round beams"),
    "adjust": ("derivation.commands.adjust", "What published design values become in service"),
    "scl": ("derivation.commands.scl", "The D5456 cumulative evaluation of one design value"),
    "chart": ("qc.commands.chart", "The control chart of a file of shift samples"),
}
WATCH = "Send a test machine's new files to the server"
SERVICE_COMMANDS = {
    "serve": "Migrate and serve",
    "demo": "Fill an empty database with simulated plants",
    "import": "Store a file of QC tests",
    "report": "Write a line's report as .pdf or .xlsx",
    "token": "Print a new API token for a user",
    "changepassword": "Set a user's password, when no administrator can",
    "reset2fa": "Remove a user's two-step login, after a lost device or key",
    "backup": "Write the database and its files to one file",
    "restore": "Fill an empty database from a backup",
    "verify": "Check the records and recompute the results, of the database or of an archive",
}
BAD_INPUT = 2


def main(argv: list[str] | None = None) -> None:
    args = sys.argv[1:] if argv is None else argv
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows console can't print every name
    try:
        with progress.on_terminal():
            _dispatch(args)
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except BrokenPipeError:
        # The reader left, as `head` does; stop Python's flush at exit from failing too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)


def _dispatch(args: list[str]) -> None:
    if args in ([], ["help"], ["-h"], ["--help"]):
        print(_overview())
    elif args in (["--version"], ["version"]):
        print(__version__)
    elif args[0] in FILE_COMMANDS:
        _run_file_command(args[0], args[1:])
    elif args[0] == "watch" or args[:2] == ["help", "watch"]:
        from ingrade.watch.command import main as watch

        watch(args[1:] if args[0] == "watch" else ["--help"], WATCH)
    elif args[0] == "help" and args[1] in FILE_COMMANDS:
        _run_file_command(args[1], ["--help"])
    else:
        _run_service_command(args)


def _overview() -> str:
    lines = ["usage: ingrade COMMAND [options]", "", "The service:"]
    lines += [f"  {name:16}{about}" for name, about in SERVICE_COMMANDS.items()]
    lines += ["", "Calculating from files, with no database:"]
    lines += [f"  {name:16}{about}" for name, (_, about) in FILE_COMMANDS.items()]
    lines += ["", "On a test machine's PC, with no database:", f"  {'watch':16}{WATCH}"]
    lines += ["", "`ingrade COMMAND --help` gives the options. Django's own commands work too."]
    return "\n".join(lines)


def _run_file_command(name: str, args: list[str]) -> None:
    path, about = FILE_COMMANDS[name]
    command = import_module(path)
    parser = argparse.ArgumentParser(prog=f"ingrade {name}", description=about)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    command.add_arguments(parser)
    options = parser.parse_args(args)
    if getattr(options, "output", None):
        _start_django(has_storage=False)  # PDFs and workbooks need the apps' code
    command.run(options).show(as_json=options.json)


def _is_of_an_archive(args: list[str]) -> bool:
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("archive", nargs="?")
    for takes_a_value in (["--head"], ["--settings"], ["--pythonpath"], ["-v", "--verbosity"]):
        parser.add_argument(*takes_a_value, nargs="?")
    return args[0] == "verify" and parser.parse_known_args(args[1:])[0].archive is not None


def _start_django(*, has_storage: bool) -> None:
    import django
    from django.apps import apps

    from config import environment

    if not apps.ready:
        environment.has_storage = has_storage
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
        django.setup()


def _run_service_command(args: list[str]) -> None:
    from django.core.exceptions import PermissionDenied
    from django.core.management import execute_from_command_line, get_commands
    from django.db import DatabaseError, OperationalError

    _start_django(has_storage=not _is_of_an_archive(args))
    name = args[1] if args[0] == "help" else args[0]
    if name not in get_commands():
        raise InputError(f"There is no command {name!r}. `ingrade help` lists them.")
    try:
        execute_from_command_line(["ingrade", *args])
    except (PermissionDenied, Refused) as refusal:
        raise InputError(str(refusal)) from None
    except DatabaseError as error:
        if not isinstance(error, OperationalError) and type(error) is not DatabaseError:
            raise  # a fault of ours. SQLite reports a damaged file with the bare class.
        sys.exit(f"Error: the database can't be used: {error}")
