from typing import Self

from django.db import models
from django.utils import timezone

from derivation.models.signed import Signed
from ingrade.accounts.models import ScopedQuerySet
from ingrade.facts.models import Fact

LABELS = ("piece", "species", "grade", "size", "mill", "region", "lot", "failure_code", "pith")


class Batch(Fact):
    """A file's pieces. They count only once a `DataSet` points to them."""

    started_at = models.DateTimeField(default=timezone.now)

    off_record = models.Q(data_set=None)

    def __str__(self) -> str:
        return f"Batch {self.pk}"


class Piece(Fact):
    """Unadjusted, and as the file has it (D1990 5.1.2). What was declared is on the data set."""

    pk = models.CompositePrimaryKey("batch_id", "number")
    batch = models.ForeignKey(Batch, models.PROTECT, related_name="pieces", db_index=False)
    number = models.PositiveIntegerField()  # from 1
    row = models.PositiveIntegerField()  # in the file
    piece = models.TextField(blank=True)
    species = models.TextField(blank=True)
    grade = models.TextField(blank=True)
    size = models.TextField(blank=True)
    mill = models.TextField(blank=True)
    region = models.TextField(blank=True)
    lot = models.TextField(blank=True)
    failure_code = models.TextField(blank=True)
    pith = models.TextField(blank=True)
    note = models.TextField(blank=True)
    broke = models.BooleanField(null=True)
    entered = models.JSONField()  # {column: [value, unit]}, as text so that no number is rewritten

    off_record = models.Q(batch__data_set=None)

    class Meta:
        ordering = ["batch_id", "number"]

    def __str__(self) -> str:
        return self.piece or f"row {self.row}"


class ExclusionQuerySet(ScopedQuerySet["Exclusion"]):
    def in_force(self) -> Self:
        return self.filter(reinstatement=None)


class Exclusion(Signed):
    """Leaves a piece out of what is computed from now on. The piece itself stays."""

    data_set = models.ForeignKey("DataSet", models.PROTECT, related_name="exclusions")
    number = models.PositiveIntegerField()

    owner_path = "data_set"
    objects = ExclusionQuerySet.as_manager()


class Reinstatement(Signed):
    exclusion = models.OneToOneField(Exclusion, models.PROTECT, related_name="reinstatement")
