from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from typing import Self
from uuid import uuid4

from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import ScopedQuerySet, User
from ingrade.facts.models import Fact, unrevised
from ingrade.standards.msr import Mode, Purpose
from ingrade.standards.units import Reading
from ingrade.ui.figures import plant_time
from qc.models.lines import GAUGES, Line

PURPOSES = [
    (Purpose.ROUTINE.value, _("Routine")),
    (Purpose.RETEST.value, _("Retest")),
    (Purpose.QUALIFICATION.value, _("Qualification")),
]
MODES = [(Mode.BENDING.value, _("Bending")), (Mode.TENSION.value, _("Tension"))]
TESTS = [
    *MODES,
    ("moisture", _("Moisture")),
    ("internal_bond", _("Internal bond")),
    ("wood_failure", _("Wood failure")),
    ("thickness_swell", _("Thickness swell")),
    ("density_gradient", _("Density gradient")),
    ("bending_durability", _("Bending durability")),
    ("nail_durability", _("Nail durability")),
]


class ImportBatch(Fact):
    """A file's samples. They count only once the batch has its `Publication`."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="batches")
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    started_at = models.DateTimeField(default=timezone.now)
    file_name = models.CharField(max_length=200)
    file_digest = models.CharField(max_length=64)
    is_history = models.BooleanField(default=False, db_default=False)  # its alerts aren't mailed

    off_record = Q(publication=None)

    def __str__(self) -> str:
        return self.file_name


class Publication(Fact):
    batch = models.OneToOneField(ImportBatch, models.PROTECT, related_name="publication")
    at = models.DateTimeField(default=timezone.now)
    rows_digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return str(self.batch)


class SampleQuerySet(ScopedQuerySet["Sample"]):
    def published(self) -> Self:
        return self.filter(Q(batch=None) | Q(batch__publication__isnull=False))

    def current(self) -> Self:
        """The samples that the checks see."""
        return self.published().filter(unrevised(Sample))

    def changed_since(self, moment: datetime) -> Self:
        """Corrections, and voided samples, newest first."""
        corrections = Sample.objects.filter(supersedes__gt=0, recorded_at__gte=moment)
        voids = Void.objects.filter(at__gte=moment)
        # Written so that both databases use indexes: "or" would read every sample.
        changed = self.filter(pk__in=corrections.values("pk").union(voids.values("sample")))
        return changed.select_related("void__by", "recorded_by").order_by("-pk")

    def in_order(self) -> Self:
        """By time. Among equal times, a correction keeps its original's place."""
        return self.order_by("tested_at", Coalesce("original_id", "id"))


class Sample(Fact):
    uuid = models.UUIDField(default=uuid4, unique=True)
    line = models.ForeignKey(Line, models.PROTECT, related_name="samples", db_index=False)
    purpose = models.CharField(max_length=20, choices=PURPOSES)
    mode = models.CharField(max_length=30, choices=TESTS)
    gauge = models.CharField(max_length=12, choices=GAUGES)
    tested_at = models.DateTimeField()
    label = models.CharField(max_length=60, blank=True)
    shift = models.CharField(max_length=40, blank=True)
    lots = models.JSONField(default=list)
    note = models.TextField(blank=True)
    tested_by = models.CharField(max_length=100, blank=True, db_default="")  # may have no login

    recorded_at = models.DateTimeField(default=timezone.now)
    recorded_by = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", db_index=False
    )
    batch = models.ForeignKey(ImportBatch, models.PROTECT, null=True, related_name="samples")
    # The sender's key for this request, and a digest of what it held.
    request_key = models.CharField(max_length=200, blank=True)
    request_digest = models.CharField(max_length=64, blank=True)

    supersedes = models.OneToOneField("self", models.PROTECT, null=True, related_name="correction")
    original = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)

    owner_path = "line"
    off_record = Q(batch__isnull=False, batch__publication=None)
    objects = SampleQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["line", "tested_at"], name="sample_time"),
            models.Index(fields=["label"], condition=~Q(label=""), name="sample_label"),
            models.Index(
                fields=["line", "recorded_at"],
                condition=Q(supersedes__isnull=False),
                name="sample_corrections",
            ),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["line", "request_key"], condition=~Q(request_key=""), name="request_once"
            )
        ]

    def __str__(self) -> str:
        return self.label or plant_time(self.tested_at, self.line.plant)

    def get_absolute_url(self) -> str:
        return reverse("qc:sample", args=[self.uuid])

    @property
    def is_current(self) -> bool:
        return not hasattr(self, "correction") and not hasattr(self, "void")

    def versions(self) -> models.QuerySet["Sample"]:
        first = self.original_id or self.pk
        return Sample.objects.filter(Q(pk=first) | Q(original=first)).order_by("pk")


def stored_readings(readings: Mapping[str, Reading]) -> dict[str, list[str]]:
    """As text, so that no database rewrites a number."""
    return {name: [f"{reading.value:f}", reading.unit] for name, reading in readings.items()}


def parsed_readings(stored: Mapping[str, list[str]]) -> dict[str, Reading]:
    return {name: Reading(Decimal(value), unit) for name, (value, unit) in stored.items()}


class Piece(Fact):
    pk = models.CompositePrimaryKey("sample_id", "number")
    sample = models.ForeignKey(Sample, models.PROTECT, related_name="pieces", db_index=False)
    number = models.PositiveSmallIntegerField()
    label = models.CharField(max_length=60, blank=True)
    entered = models.JSONField()  # {property: [value, unit]}
    broke = models.BooleanField(null=True)  # None: not proof-loaded
    note = models.CharField(max_length=500, blank=True)

    part_of = "sample"

    class Meta:
        ordering = ["sample_id", "number"]

    def __str__(self) -> str:
        return self.label or str(self.number)

    @property
    def readings(self) -> dict[str, Reading]:
        return parsed_readings(self.entered)


class Void(Fact):
    sample = models.OneToOneField(Sample, models.PROTECT, related_name="void")
    line = models.ForeignKey(Line, models.PROTECT, related_name="voids")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    reason = models.TextField()
    # Voided with the rest of its file, which may then be imported again.
    whole_import = models.BooleanField(default=False, db_default=False)

    def __str__(self) -> str:
        return self.reason
