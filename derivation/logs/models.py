from functools import cache, cached_property
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from pydantic import TypeAdapter

from derivation.models.signed import Signed
from ingrade.accounts.models import Owned, ScopedQuerySet, User
from ingrade.facts.models import Fact
from ingrade.standards import InputError, d245, d3957

Rules = d3957.BeamGrade | d3957.WallGrade

STRENGTHS = ("bending", "compression", "shear")
FIGURES = (*(name + end for name in STRENGTHS for end in ("", "_sd")), "bearing", "e")


class Species(Owned, Fact):
    """One version of a species' clear-wood means and standard deviations, in psi."""

    name = models.CharField(max_length=80)
    source = models.CharField(max_length=200)
    hardwood = models.BooleanField(default=False)
    bending = models.FloatField()
    bending_sd = models.FloatField()
    compression = models.FloatField()
    compression_sd = models.FloatField()
    shear = models.FloatField()
    shear_sd = models.FloatField()
    bearing = models.FloatField()
    e = models.FloatField()
    supersedes = models.OneToOneField("self", models.PROTECT, null=True, related_name="correction")
    original = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("logs:species", args=[self.pk])

    @property
    def lineage(self) -> int:
        """The same for every version."""
        return self.original_id or self.pk

    @property
    def is_current(self) -> bool:
        return not hasattr(self, "correction")

    def versions(self) -> models.QuerySet["Species"]:
        own = models.Q(pk=self.lineage) | models.Q(original=self.lineage)
        return Species.objects.filter(own).order_by("pk")

    def clear_wood(self) -> d245.ClearWood:
        bending, compression, shear = map(self._exclusion_limit, STRENGTHS)
        return d245.ClearWood(bending, compression, shear, self.bearing, self.e, self.hardwood)

    def _exclusion_limit(self, name: str) -> float:
        try:
            return d245.exclusion_limit(getattr(self, name), getattr(self, f"{name}_sd"))
        except InputError as error:
            raise InputError(str(error), field=f"{name}_sd") from None


class GradeQuerySet(ScopedQuerySet["LogGrade"]):
    def with_state(self) -> Self:
        return self.select_related("by", "species__correction", "approval__by", "withdrawal__by")

    def in_force(self) -> Self:
        return self.filter(approval__effective_on__lte=timezone.localdate(), withdrawal=None)


class LogGrade(Owned, Fact):
    """What was asked for, and what the library gave, with every step."""

    class Kind(models.TextChoices):
        WALL = "wall", _("Wall-log")
        BEAM = "beam", _("Sawn round beam")

    class State(models.TextChoices):
        DRAFT = "draft", _("Awaits approval")
        APPROVED = "approved", _("Approved, not yet in force")
        IN_FORCE = "in_force", _("In force")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    name = models.CharField(max_length=60)
    kind = models.CharField(max_length=4, choices=Kind)
    species = models.ForeignKey(Species, models.PROTECT, related_name="grades")
    design = models.JSONField()  # see designs.py
    # JSON text: a JSON column would reorder the steps' inputs and rewrite numbers.
    result = models.TextField()
    section = models.CharField(max_length=64)  # a digest, shared by grades of the same section
    version = models.CharField(max_length=40)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    objects = GradeQuerySet.as_manager()  # type: ignore[misc]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("logs:grade", args=[self.pk])

    @cached_property
    def rules(self) -> Rules:
        """As they were computed. Nothing is computed again."""
        return adapter(self.kind).validate_json(self.result)

    @property
    def state(self) -> State:
        if hasattr(self, "withdrawal"):
            return self.State.WITHDRAWN
        if not hasattr(self, "approval"):
            return self.State.DRAFT
        has_begun = self.approval.effective_on <= timezone.localdate()
        return self.State.IN_FORCE if has_begun else self.State.APPROVED

    @property
    def tone(self) -> str:
        return {"draft": "warn", "in_force": "good"}.get(self.state, "idle")

    @property
    def caution(self) -> str:
        corrected = _("The clear-wood values behind this grade have been corrected since.")
        return "" if self.species.is_current else str(corrected)


@cache
def adapter(kind: str) -> TypeAdapter[Rules]:
    return TypeAdapter(d3957.BeamGrade if kind == LogGrade.Kind.BEAM else d3957.WallGrade)


class Approval(Signed):
    grade = models.OneToOneField(LogGrade, models.PROTECT, related_name="approval")
    effective_on = models.DateField()


class Withdrawal(Signed):
    grade = models.OneToOneField(LogGrade, models.PROTECT, related_name="withdrawal")
