"""The days that a report covers, and the calendar of schedules."""

from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from typing import Self
from zoneinfo import ZoneInfo

from django.db import models
from django.utils.dateformat import format as format_date
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

DAY = timedelta(days=1)


def moment_of(day: date, zone: ZoneInfo, clock: time = time()) -> datetime:
    """A time that comes twice is the first. One that the clocks skip comes an hour later."""
    return datetime.combine(day, clock, zone).astimezone(UTC)


@dataclass(frozen=True)
class Period:
    """From `starts` up to, but not including, `ends`. With a `shift`, only its hours count."""

    first: date
    last: date
    starts: datetime
    ends: datetime
    shift: str = ""

    @classmethod
    def of_days(cls, first: date, last: date, zone: ZoneInfo) -> Self:
        return cls(first, last, moment_of(first, zone), moment_of(last + DAY, zone))

    def __str__(self) -> str:
        return f"{self._days}, {self.shift}" if self.shift else self._days

    @property
    def _days(self) -> str:
        days = self.first, self.last
        if days == Every.YEAR.around(self.first):
            return str(self.first.year)
        if days == Every.MONTH.around(self.first):
            return format_date(self.first, "F Y")
        if self.first == self.last:
            return self.first.isoformat()
        return gettext("%(first)s to %(last)s") % {"first": self.first, "last": self.last}

    def until(self, moment: datetime) -> Self:
        return replace(self, ends=min(self.ends, moment))

    def in_zone(self, zone: ZoneInfo) -> Self:
        """The same days on the clock of a plant that is further east."""
        return self.of_days(self.first, self.last, zone).until(self.ends)


class Every(models.TextChoices):
    DAY = "day", _("Daily")
    WEEK = "week", _("Weekly, on Monday")
    MONTH = "month", _("Monthly, on the 1st")
    YEAR = "year", _("Yearly, on 1 January")

    def around(self, day: date) -> tuple[date, date]:
        """The first and last day of the day, week, month or year that holds this one."""
        if self == Every.WEEK:
            monday = day - day.weekday() * DAY
            return monday, monday + 6 * DAY
        if self == Every.MONTH:
            first = day.replace(day=1)
            return first, (first + 31 * DAY).replace(day=1) - DAY
        if self == Every.YEAR:
            return date(day.year, 1, 1), date(day.year, 12, 31)
        return day, day

    def after(self, day: date) -> date:
        """The day on which the next one starts."""
        return self.around(day)[1] + DAY
