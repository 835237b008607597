from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Editable, InPlant, ScopedQuerySet, User
from ingrade.facts.models import Fact
from ingrade.standards import msr

_TOLERANCE = [MinValueValidator(Decimal("0.01")), MaxValueValidator(25)]
_INTERVAL = [MinValueValidator(1), MaxValueValidator(10_000)]


class Check(models.TextChoices):
    BAR = "bar", _("Bar check")
    LAB = "lab", _("Comparison with the lab tester")


class Machine(InPlant, Editable):
    """A grading machine. It makes several grades at once, each a line."""

    name = models.CharField(_("name"), max_length=80)
    bar_tolerance = models.DecimalField(
        _("bar check: tolerance (%)"),
        max_digits=4,
        decimal_places=2,
        default=2,
        validators=_TOLERANCE,
    )
    bar_hours = models.PositiveIntegerField(
        _("bar check: due every (hours)"), null=True, blank=True, validators=_INTERVAL
    )
    lab_tolerance = models.DecimalField(
        _("lab comparison: tolerance (%)"),
        max_digits=4,
        decimal_places=2,
        default=3,
        validators=_TOLERANCE,
    )
    lab_days = models.PositiveIntegerField(
        _("lab comparison: due every (days)"), null=True, blank=True, validators=_INTERVAL
    )
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    watched_at = models.DateTimeField(default=timezone.now, editable=False)  # for missed samples

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                fields=["plant", "name"],
                name="machine_name_once",
                violation_error_message=_("This plant has a machine of that name."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("qc:machine", args=[self.pk])

    @property
    def topic(self) -> str:
        return f"machine:{self.pk}"

    def tolerance(self, check: str) -> Decimal:
        return Decimal(self.bar_tolerance if check == Check.BAR else self.lab_tolerance)

    def interval(self, check: str) -> timedelta | None:
        if check == Check.BAR:
            return timedelta(hours=self.bar_hours) if self.bar_hours else None
        return timedelta(days=self.lab_days) if self.lab_days else None


class SettingChange(Fact):
    """With no `before`, it only records where the setting stands."""

    machine = models.ForeignKey(Machine, models.PROTECT, related_name="settings")
    at = models.DateTimeField()
    name = models.CharField(max_length=80)
    before = models.CharField(max_length=30, blank=True)  # numbers as entered
    after = models.CharField(max_length=30)
    reason = models.TextField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["at", "pk"]

    def __str__(self) -> str:
        return (
            f"{self.name}: {self.before} → {self.after}"
            if self.before
            else f"{self.name}: {self.after}"
        )


class Calibration(Fact):
    machine = models.ForeignKey(Machine, models.PROTECT, related_name="calibrations")
    kind = models.CharField(max_length=10, choices=Check)
    at = models.DateTimeField()
    reference = models.JSONField()  # lists of numbers as entered, in any one unit
    readings = models.JSONField()
    tolerance = models.CharField(max_length=10)  # percent, as it stood
    passed = models.BooleanField()
    note = models.TextField(blank=True)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    owner_path = "machine"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["at", "pk"]
        indexes = [models.Index(fields=["machine", "at"], name="calibration_time")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {float(self.error):+.2f} %"

    @property
    def error(self) -> Fraction:
        reference, readings = (
            [Decimal(v) for v in side] for side in (self.reference, self.readings)
        )
        return msr.calibration_error(reference, readings, each=self.kind == Check.BAR)


class CalibrationVoid(Fact):
    calibration = models.OneToOneField(Calibration, models.PROTECT, related_name="void")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    reason = models.TextField()

    def __str__(self) -> str:
        return self.reason
