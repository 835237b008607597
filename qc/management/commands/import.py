from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import User
from ingrade.imports.kinds import Source
from ingrade.imports.work import import_now
from ingrade.jobs.enqueue import subject_of
from ingrade.jobs.models import Job
from ingrade.jobs.runner import run_next
from ingrade.standards import InputError
from ingrade.tables.cli import add_table_options, options_from
from ingrade.ui.commands import DatabaseCommand
from qc.checks.run import check_line
from qc.importers import SAMPLES
from qc.models import Line
from qc.standing import standing_of


class Command(DatabaseCommand):
    help = "Store a file of QC tests, all or nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--line", required=True, metavar="CODE", dest="code")
        parser.add_argument("--user", help="record the import as this user's, not the system's")
        parser.add_argument("--history", action="store_true", help="don't mail old samples' alerts")
        add_table_options(parser)

    def handle(self, *args: Any, file: Path, code: str, user: str | None, **options: Any) -> None:
        line = Line.objects.filter(code=code).first()
        if line is None:
            raise InputError(f"There is no line {code!r}.")
        person = User.objects.filter(username=(user or "").lower(), is_active=True).first()
        if user and person is None:
            raise InputError(f"There is no active user {user!r}.")
        source = Source(file, file.name, options_from(options))
        done = import_now(Actor(person), SAMPLES, line, source, is_history=options["history"])
        for note in done.notes:
            self.stderr.write(f"Warning: {note}", style_func=str)
        self.stdout.write(f"Stored {done.new:,} samples of {done.pieces:,} pieces on {code}.")
        if done.repeats:
            self.stdout.write(f"Left out {done.repeats:,} samples that the line already has.")
        if settings.REDIS_URL:
            self.stdout.write("The checks are queued.")
            return
        while run_next(Job.objects.filter(subject=subject_of(line))):
            pass
        check_line(line.pk)  # in case a running server has claimed the job and is still at it
        line.refresh_from_db()
        standing = standing_of(line)
        self.stdout.write(f"{standing.title}. {standing.text}")
