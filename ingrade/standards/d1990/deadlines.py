"""When a monitoring program's results are due (D1990 4.3, 14.2.1 and Note 20)."""

import calendar
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from itertools import takewhile

from ingrade.standards.errors import InputError

LARGE_PRODUCTION = 1000  # MMbf a year
LONGEST_YEARS = 5
WARNING_MONTHS = (12, 6, 1)


def add_months(day: date, months: int) -> date:
    """A day that the month lacks becomes its last, so a period is never longer than stated."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def needs_destructive_tests(production: float | None) -> bool:
    """14.2.1. While the production is unknown, the stricter rule holds."""
    return production is None or production > LARGE_PRODUCTION


def check_interval(years: int, production: float | None) -> None:
    if years > LONGEST_YEARS and needs_destructive_tests(production):
        raise InputError(
            "The interval may be over five years only where production is stated, and is "
            "1,000 MMbf a year or less (D1990 14.2.1).",
            field="interval_years",
        )


@dataclass(frozen=True)
class Deadline:
    starts: date
    due: date
    met_on: date | None = None

    @property
    def met_late(self) -> bool:
        return self.met_on is not None and self.met_on > self.due

    def is_overdue(self, today: date) -> bool:
        return self.met_on is None and today > self.due

    def warning(self, today: date) -> int | None:
        """The months' notice now in force: 12, 6, 1, or 0 when overdue.

        A notice as long as the whole period is left out, since it would come on the first day.
        """
        if self.met_on:
            return None
        if today > self.due:
            return 0
        given = [m for m in WARNING_MONTHS if add_months(self.starts, m) < self.due]
        return min((m for m in given if add_months(self.due, -m) <= today), default=None)


@dataclass(frozen=True)
class Submission:
    """One that only follows up an earlier cycle's tests has no `new_tests`, and meets no review."""

    submitted_on: date
    destructive: bool
    approved_on: date | None = None
    new_tests: bool = True


def review_deadline(
    approved_on: date | None,
    years: int,
    production: float | None,
    submissions: Iterable[Submission] = (),
) -> Deadline | None:
    """The cycle starts at the last approval, and is met by the first submission after it.

    `approved_on` is the approval before the submissions, which are in order. None if none is known.
    """
    strict = needs_destructive_tests(production)
    counted = [s for s in submissions if s.destructive or not strict]
    starts = max(filter(None, [approved_on, *(s.approved_on for s in counted)]), default=None)
    if starts is None:
        return None
    since = takewhile(lambda s: not s.approved_on, reversed(counted))
    waiting = [s.submitted_on for s in since if s.new_tests and s.submitted_on >= starts]
    return Deadline(starts, add_months(starts, 12 * years), min(waiting, default=None))
