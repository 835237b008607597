from datetime import timedelta
from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import ScopedQuerySet
from qc.models import Line, Sample

RECENT = timedelta(days=30)


class ReviewAidQuerySet(ScopedQuerySet["ReviewAid"]):
    def recent(self) -> Self:
        return self.filter(at__gte=timezone.now() - RECENT).exclude(kind=ReviewAid.Kind.HARMLESS)


class ReviewAid(models.Model):
    """A cache, which a job rebuilds from the facts."""

    class Kind(models.TextChoices):
        TURNED = "turned", _("A fail became a pass")
        REPEATED = "repeated", _("Repeated values")
        UNIFORM = "uniform", _("Uniform values")
        LATE = "late", _("Entered late")
        LATE_FILE = "late_file", _("Imported late")
        HARMLESS = "harmless", _("Other change")  # kept, so that it is judged only once

    line = models.ForeignKey(Line, models.PROTECT, related_name="review_aids")
    sample = models.ForeignKey(Sample, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind)
    at = models.DateTimeField(db_index=True)  # when it was entered, corrected or voided
    text = models.TextField()

    owner_path = "line"
    objects = ReviewAidQuerySet.as_manager()

    class Meta:
        ordering = ["-at", "-pk"]

    def __str__(self) -> str:
        return self.text


class LookedThrough(models.Model):
    """The revision of a line that its review aids rest on."""

    line = models.OneToOneField(Line, models.PROTECT, primary_key=True, related_name="looked")
    revision = models.PositiveBigIntegerField()

    def __str__(self) -> str:
        return f"{self.line} at {self.revision}"
