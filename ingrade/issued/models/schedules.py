from contextlib import suppress
from datetime import date, datetime

from django.db import models

from ingrade.accounts.models import Organisation, User
from ingrade.issued.models.subjects import OfSubject
from ingrade.issued.periods import DAY, Every, Period, moment_of
from ingrade.standards import InputError


class Schedule(OfSubject):
    """It steps through the calendar, not the clock, so each period comes exactly once."""

    every = models.CharField(max_length=5, choices=Every)
    at = models.TimeField()
    next_day = models.DateField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    # Only its keeper stops it, so that a plant can't stop what its agency asked for.
    keeper = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    last_report = models.ForeignKey("Report", models.PROTECT, null=True, related_name="+")
    stopped_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)

    class Meta:
        ordering = ["subject_name", "kind_name", "pk"]

    def __str__(self) -> str:
        return f"{self.kind.title}: {self.subject_name}"

    @property
    def due_at(self) -> datetime:
        """Its time of day, or later if yesterday's night shift is then still at work."""
        zone = self.kind.zone(self.subject)
        due = moment_of(self.next_day, zone, self.at)
        with suppress(InputError):  # its shift is gone, which running it reports
            due = max(due, self.period_on(self.next_day).ends)
        return due.astimezone(zone)

    def period_on(self, day: date) -> Period:
        """What it covers when it runs on this day: the period before, or a shift ended today."""
        kind, every = self.kind, Every(self.every)
        if every == Every.DAY:
            today = kind.period(self.subject, day, day, self.shift)
            ends = today.ends.astimezone(kind.zone(self.subject))
            if (ends.date(), ends.time()) <= (day, self.at):
                return today
        return kind.period(self.subject, *every.around(day - DAY), self.shift)
