from datetime import datetime

from django.db import models
from django.utils import timezone

from ingrade.accounts.models import ScopedQuerySet, User
from ingrade.facts.models import Fact
from qc.models.lines import Line
from qc.models.machines import Machine


class Run(Fact):
    """A machine making one size and species. Its lines owe samples until it ends."""

    machine = models.ForeignKey(Machine, models.PROTECT, related_name="runs")
    lines = models.ManyToManyField(Line, through="RunLine", related_name="runs")
    started_at = models.DateTimeField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    owner_path = "machine"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["started_at", "pk"]

    def __str__(self) -> str:
        return f"run {self.pk}"

    @property
    def ended_at(self) -> datetime | None:
        return self.end.at if hasattr(self, "end") else None


class RunLine(Fact):
    run = models.ForeignKey(Run, models.PROTECT, related_name="+")
    line = models.ForeignKey(Line, models.PROTECT, related_name="+")

    part_of = "run"

    def __str__(self) -> str:
        return f"{self.line} in {self.run}"


class RunEnd(Fact):
    run = models.OneToOneField(Run, models.PROTECT, related_name="end")
    at = models.DateTimeField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"end of {self.run}"
