import zlib
from collections.abc import Mapping
from functools import cache, cached_property
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from pydantic import ConfigDict, TypeAdapter

from derivation.models.data_sets import DataSet
from ingrade.accounts.models import Owned, ScopedQuerySet, User
from ingrade.facts.models import Fact
from ingrade.standards import d1990

Values = dict[str, dict[str, float]]


class DerivationQuerySet(ScopedQuerySet["Derivation"]):
    def with_state(self) -> Self:
        related = ("by", "result", "approval__by", "publication", "withdrawal")
        return self.select_related(*related).defer("result__packed")


class Derivation(Owned, Fact):
    """What was asked for: the data and the options. A job adds its `Result`."""

    class State(models.TextChoices):
        RUNNING = "running", _("Running")
        FAILED = "failed", _("Could not be derived")
        DRAFT = "draft", _("Awaits approval")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        APPROVED = "approved", _("Awaits the authority")
        PUBLISHED = "published", _("Published")

    name = models.CharField(_("name"), max_length=120)
    species = models.CharField(_("species or group"), max_length=120)  # as published
    note = models.TextField(_("sampling and test methods"), blank=True)
    data_sets = models.ManyToManyField(DataSet, through="Source", related_name="derivations")
    options = models.JSONField()
    # Where the values in the options' `existing_group` came from, if from here.
    joins = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    # A reassessment is published only once the national authority has approved it.
    needs_authority = models.BooleanField(default=False)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    objects = DerivationQuerySet.as_manager()  # type: ignore[misc]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("derivation:derivation", args=[self.pk])

    def is_work_of(self, user: User) -> bool:
        """They started it or overrode a check, and so may not approve it."""
        return user == self.by or self.overrides.filter(by=user).exists()

    @property
    def derivation_options(self) -> d1990.DerivationOptions:
        return d1990.DerivationOptions.from_dict(self.options)

    @property
    def is_computed(self) -> bool:
        return hasattr(self, "result") and not self.result.error

    @property
    def state(self) -> State:
        if hasattr(self, "withdrawal"):
            return self.State.WITHDRAWN
        if hasattr(self, "publication"):
            return self.State.PUBLISHED
        if hasattr(self, "approval"):
            return self.State.APPROVED
        if not hasattr(self, "result"):
            return self.State.RUNNING
        return self.State.FAILED if self.result.error else self.State.DRAFT

    @property
    def tone(self) -> str:
        return {"failed": "bad", "draft": "warn", "published": "good"}.get(self.state, "idle")

    @property
    def design_values(self) -> Values:
        """At the sizes at which grades are published, even if only others may be claimed."""
        return _plain(self.result.found.design_values) if self.is_computed else {}

    @property
    def characteristic(self) -> Values:
        return _plain(self.result.found.characteristic) if self.is_computed else {}


def _plain(
    grades: Mapping[d1990.Grade, Mapping[str, d1990.Characteristic | d1990.DesignValue]],
) -> Values:
    return {
        grade.value: {name: found.value for name, found in own.items()}
        for grade, own in grades.items()
    }


class Source(Fact):
    """One version of a data set in a derivation, with the exclusions that were then in force."""

    derivation = models.ForeignKey(Derivation, models.PROTECT, related_name="sources")
    data_set = models.ForeignKey(DataSet, models.PROTECT, related_name="+")
    exclusions = models.JSONField(default=list)  # their ids

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.data_set)


class Result(Fact):
    """What the library gave, with every step, or why the data can't give design values."""

    derivation = models.OneToOneField(Derivation, models.PROTECT, related_name="result")
    at = models.DateTimeField(default=timezone.now)
    version = models.CharField(max_length=40)
    error = models.TextField(blank=True)
    # Compressed JSON text: a JSON column would reorder the steps' inputs and rewrite numbers.
    packed = models.BinaryField()
    digest = models.CharField(max_length=64, blank=True)  # of the text
    # The file of each piece's values after each adjustment.
    pieces_digest = models.CharField(max_length=64, blank=True)

    kept_files = ("pieces_digest",)

    def __str__(self) -> str:
        return str(self.derivation)

    @property
    def text(self) -> bytes:
        return zlib.decompress(self.packed)

    @cached_property
    def found(self) -> d1990.Derivation:
        """As it was computed, without its `pieces`. Nothing is computed again."""
        return _reader().validate_json(b"[%s]" % self.text)[0]


@cache
def _reader() -> TypeAdapter[list[d1990.Derivation]]:
    # In a list, since a dataclass itself takes no configuration.
    return TypeAdapter(list[d1990.Derivation], config=ConfigDict(arbitrary_types_allowed=True))


class Progress(models.Model):
    derivation = models.OneToOneField(Derivation, models.CASCADE, related_name="progress")
    done = models.FloatField()
    doing = models.TextField()

    def __str__(self) -> str:
        return self.doing


class Workbook(models.Model):
    """The file of a workbook that is too large to make while its reader waits."""

    derivation = models.OneToOneField(Derivation, models.CASCADE, related_name="workbook")
    digest = models.CharField(max_length=64)

    kept_files = ("digest",)

    def __str__(self) -> str:
        return self.digest
