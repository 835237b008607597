from typing import Any

from django.db import models
from django.dispatch import receiver
from django.utils import timezone

from ingrade.accounts.models import Plant
from ingrade.accounts.signals import calendar_changing
from ingrade.facts.models import Fact
from qc.models.lots import Lot
from qc.models.runs import Run


class PastCalendar(Fact):
    """A plant's earlier time zone and shifts, which still say what its past production owed."""

    plant = models.ForeignKey(Plant, models.PROTECT, related_name="past_calendars")
    last_day = models.DateField()
    time_zone = models.CharField(max_length=64)
    shifts = models.JSONField()  # [["06:00:00", "18:00:00"], ...]

    class Meta:
        ordering = ["last_day", "pk"]

    def __str__(self) -> str:
        return f"{self.plant} through {self.last_day}"


@receiver(calendar_changing)
def _keep(plant: Plant, **kwargs: Any) -> None:
    # Until something is produced, a change only mends the set-up.
    produced = (Lot.objects.filter(line__plant=plant), Run.objects.filter(machine__plant=plant))
    if any(records.exists() for records in produced):
        PastCalendar.objects.create(
            plant=plant,
            last_day=plant.day_of(timezone.now()),
            time_zone=plant.time_zone,
            shifts=[[str(shift.starts), str(shift.ends)] for shift in plant.shifts.all()],
        )
