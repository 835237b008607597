from datetime import date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from django.db import models
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models.editable import Editable


class Organisation(Editable):
    class Kind(models.TextChoices):
        AGENCY = "agency", _("Inspection agency")
        COMPANY = "company", _("Company")
        # Whoever runs the installation. It sets the others up, and sees none of their results.
        HOST = "host", _("Host")

    name = models.CharField(_("name"), max_length=120, unique=True)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    requires_second_step = models.BooleanField(
        _("require two-step login"),
        default=False,
        help_text=_("Everyone with a role here must give a code from an authenticator app."),
    )

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class ShiftSpan(NamedTuple):
    """One working of a shift. It belongs to the day on which it starts."""

    name: str
    day: date
    starts: datetime
    ends: datetime


class Plant(Editable):
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, related_name="plants", verbose_name=_("company")
    )
    agency = models.ForeignKey(
        Organisation, models.PROTECT, related_name="inspected_plants", verbose_name=_("agency")
    )
    name = models.CharField(_("name"), max_length=120)
    time_zone = models.CharField(_("time zone"), max_length=64)

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "name"],
                name="plant_name_once",
                violation_error_message=_("This company has a plant of that name."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def day_of(self, moment: datetime) -> date:
        return moment.astimezone(self.zone).date()

    def shifts_on(self, day: date) -> list[ShiftSpan]:
        return [shift.on(day, self.zone) for shift in self.shifts.all()]

    def shift_at(self, moment: datetime) -> ShiftSpan | None:
        today = self.day_of(moment)
        spans = self.shifts_on(today - timedelta(days=1)) + self.shifts_on(today)
        at = moment.timestamp()  # times in one zone compare by the clock, which repeats an hour
        return next((s for s in spans if s.starts.timestamp() <= at < s.ends.timestamp()), None)


class Shift(models.Model):
    plant = models.ForeignKey(Plant, models.CASCADE, related_name="shifts")
    name = models.CharField(_("name"), max_length=40)
    starts = models.TimeField(_("starts"))
    ends = models.TimeField(_("ends"))

    class Meta:
        ordering = ["starts"]

    def __str__(self) -> str:
        return f"{self.name} {self.starts:%H:%M}-{self.ends:%H:%M}"

    def on(self, day: date, zone: ZoneInfo) -> ShiftSpan:
        last_day = day + timedelta(days=self.ends <= self.starts)
        starts = datetime.combine(day, self.starts, zone)
        return ShiftSpan(self.name, day, starts, datetime.combine(last_day, self.ends, zone))

    def covers(self, clock: time) -> bool:
        if self.starts < self.ends:
            return self.starts <= clock < self.ends
        return clock >= self.starts or clock < self.ends
