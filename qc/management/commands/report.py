from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from typing import Any

from django.db.models import Min
from django.utils import timezone

from ingrade.accounts.actors import Actor
from ingrade.facts import files
from ingrade.issued.actions.issuing import issue_now
from ingrade.issued.actions.requests import checked_period, report_for
from ingrade.standards import InputError
from ingrade.ui.commands import DatabaseCommand
from qc.models import Line
from qc.reports.line import LineReport


def day(text: str) -> date:
    return date.fromisoformat(text)


class Command(DatabaseCommand):
    help = "Issue a line's report, and write it as .pdf or .xlsx."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--line", required=True, metavar="CODE", dest="code")
        parser.add_argument("--output", required=True, metavar="FILE", type=Path)
        first = "such as 2026-01-05; by default, the day of the line's first sample or lot"
        parser.add_argument("--from", type=day, metavar="DAY", dest="first", help=first)
        parser.add_argument("--to", type=day, metavar="DAY", dest="last", help="by default, today")
        parser.add_argument("--si", action="store_true", help="in SI units")

    def handle(self, *args: Any, code: str, output: Path, si: bool, **options: Any) -> None:
        ending = output.suffix.lower().removeprefix(".")
        if ending not in ("pdf", "xlsx"):
            raise InputError(f"{output}: the name must end in .pdf or .xlsx.")
        if not output.parent.is_dir() or output.is_dir():
            raise InputError(f"{output}: a file can't be written there.")
        line = Line.objects.filter(code=code).first()
        if line is None:
            raise InputError(f"There is no line {code!r}.")
        kind, last = LineReport(), options["last"]
        first = options["first"] or min(_first_day(line), last or date.max)
        report = report_for(kind, line, checked_period(kind, line, first, last), si=si)
        issue = issue_now(Actor.system(), report)
        try:
            output.write_bytes(files.path_of(issue.files[ending]).read_bytes())
        except OSError as error:
            raise InputError(f"{output}: {error.strerror}.") from None
        if not issue.was_checked:
            self.stderr.write("Warning: the line's checks are behind, and the report says so.", str)
        self.stdout.write(f"Wrote {output}: {issue}, {report.period}.\n{issue.summary}")


def _first_day(line: Line) -> date:
    sample = line.samples.published().aggregate(at=Min("tested_at"))["at"]
    lot = line.lots.aggregate(at=Min("started_at"))["at"]
    return line.plant.day_of(min(filter(None, [sample, lot, timezone.now()])))
