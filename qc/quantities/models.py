from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Editable, InPlant, ScopedQuerySet, User
from ingrade.facts.models import Fact, unrevised
from ingrade.standards import charts
from ingrade.ui.figures import plant_time
from qc.models import Line

KINDS = {
    charts.Kind.MEAN_RANGE: _("Mean and range"),
    charts.Kind.MEAN_SD: _("Mean and standard deviation"),
    charts.Kind.INDIVIDUALS: _("Individuals and moving range"),
    charts.Kind.P: _("Share failing (p)"),
    charts.Kind.CUSUM: _("CUSUM"),
    charts.Kind.EWMA: _("EWMA"),
}


class Charted(models.Model):
    constants = models.JSONField()

    class Meta:
        abstract = True

    @property
    def design(self) -> charts.Design:
        return charts.Design.from_json(self.constants)

    @property
    def kind(self) -> str:
        return str(KINDS[self.design.kind])


class Quantity(InPlant, Editable, Charted):
    """Its values and specification are in its own unit, whichever units a reader prefers."""

    name = models.CharField(_("name"), max_length=80)
    unit = models.CharField(_("unit"), max_length=20, blank=True)
    line = models.ForeignKey(
        Line, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("line")
    )
    size = models.PositiveSmallIntegerField(_("values in a measurement"))
    lower = models.FloatField(_("lower specification limit"), null=True, blank=True)
    upper = models.FloatField(_("upper specification limit"), null=True, blank=True)
    # Raised by every write of a measurement, so that an import can tell that it was overtaken.
    revision = models.PositiveBigIntegerField(default=0, editable=False)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("quantities:quantity", args=[self.pk])

    @cached_property
    def is_counted(self) -> bool:
        """A measurement is so many failures among so many pieces."""
        return self.design.kind == charts.Kind.P


class Import(Fact):
    quantity = models.ForeignKey(Quantity, models.PROTECT, related_name="imports")
    file_name = models.CharField(max_length=200)
    file_digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.file_name


class MeasurementQuerySet(ScopedQuerySet["Measurement"]):
    def current(self) -> Self:
        """In time order. Among equal times, a correction keeps its original's place."""
        standing = self.filter(unrevised(Measurement))
        return standing.order_by("measured_at", Coalesce("original_id", "id"))


class Measurement(Fact):
    """Values taken together, which make one point of the chart."""

    quantity = models.ForeignKey(
        Quantity, models.PROTECT, related_name="measurements", db_index=False
    )
    measured_at = models.DateTimeField()
    entered = models.JSONField()  # texts, each with its unit if that isn't the quantity's
    numbers = models.JSONField()  # the same in the quantity's unit; or failures and pieces
    note = models.CharField(max_length=500, blank=True)

    recorded_at = models.DateTimeField(default=timezone.now)
    recorded_by = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", db_index=False
    )
    batch = models.ForeignKey(Import, models.PROTECT, null=True, related_name="+", db_index=False)
    request_key = models.CharField(max_length=60, blank=True)

    supersedes = models.OneToOneField("self", models.PROTECT, null=True, related_name="correction")
    original = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)

    owner_path = "quantity"
    objects = MeasurementQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["quantity", "measured_at"], name="measurement_time")]
        constraints = [
            models.UniqueConstraint(
                fields=["quantity", "request_key"],
                condition=~Q(request_key=""),
                name="measurement_request_once",
            )
        ]

    def __str__(self) -> str:
        return plant_time(self.measured_at, self.quantity.plant)

    def get_absolute_url(self) -> str:
        return reverse("quantities:measurement", args=[self.pk])

    @property
    def is_current(self) -> bool:
        return not hasattr(self, "correction") and not hasattr(self, "void")

    def versions(self) -> models.QuerySet["Measurement"]:
        first = self.original_id or self.pk
        return Measurement.objects.filter(Q(pk=first) | Q(original=first)).order_by("pk")


class Void(Fact):
    measurement = models.OneToOneField(Measurement, models.PROTECT, related_name="void")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    reason = models.TextField()
    # Voided with the rest of its file, which may then be imported again.
    whole_import = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.reason


class Limits(Fact, Charted):
    """A decision to freeze the limits. It holds all that they follow from, so they can't move."""

    quantity = models.ForeignKey(Quantity, models.PROTECT, related_name="limits")
    number = models.PositiveIntegerField()
    center = models.FloatField()
    sigma = models.FloatField()
    # The baseline: its first and last measurement's times, their count, and a digest of their ids.
    first = models.DateTimeField()
    last = models.DateTimeField()
    count = models.PositiveIntegerField()
    digest = models.CharField(max_length=64)

    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    reason = models.TextField()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["quantity", "number"], name="limits_once")]

    def __str__(self) -> str:
        return f"limits {self.number} of {self.quantity}"

    @property
    def baseline(self) -> charts.Baseline:
        return charts.Baseline(self.center, self.sigma, self.count)
