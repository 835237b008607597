from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils import timezone

from ingrade.accounts.models import ScopedQuerySet, User
from ingrade.facts.models import Fact
from ingrade.standards import msr
from qc.models.lines import Line


class PlanVersion(Fact):
    line = models.ForeignKey(Line, models.PROTECT, related_name="plans")
    number = models.PositiveIntegerField()
    constants = models.JSONField()
    reason = models.TextField(blank=True)
    proposed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    proposed_at = models.DateTimeField(default=timezone.now)

    owner_path = "line"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["line", "number"], name="plan_number_once")]

    def __str__(self) -> str:
        return f"{self.line} v{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("qc:plan_version", args=[self.line.code, self.number])

    @cached_property
    def plan(self) -> msr.Plan:
        """Of a machine-graded line."""
        return msr.Plan.from_json(self.constants)

    @property
    def is_approved(self) -> bool:
        return hasattr(self, "approval")


class PlanApproval(Fact):
    """The agency's approval. With a `letter`, `by` only recorded it."""

    version = models.OneToOneField(PlanVersion, models.PROTECT, related_name="approval")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)
    # A line's first approved version also covers everything before this.
    effective_at = models.DateTimeField()
    letter = models.CharField(max_length=200, blank=True)
    file_name = models.CharField(max_length=200, blank=True)
    file_digest = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return f"approval of {self.version}"
