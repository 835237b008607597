import json
from datetime import date
from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from derivation.models import DataSet
from ingrade.accounts.models import ScopedQuerySet
from ingrade.facts.models import Fact
from ingrade.standards.d1990 import Criterion, Question, Target
from ingrade.standards.d1990.rounds import METHOD_VERSION
from monitoring.models.programs import Baseline, Program


class Purpose(models.TextChoices):
    """Each is also the program's state while such a round is open."""

    STEP_1 = "step_1", _("Step 1")
    STEP_2 = "step_2", _("Step 2")
    CONFIRMATION = "confirmation", _("Confirmation tests")
    REASSESSMENT = "reassessment", _("Reassessment")


_QUESTIONS: dict[str, Question] = {
    Purpose.CONFIRMATION: Question.WITHIN_RANGE,
    Purpose.REASSESSMENT: Question.DIFFERENCE,
}


class Round(Fact):
    """A sample as it was planned. Each of `cells` that has data decides; `required` must have."""

    program = models.ForeignKey(Program, models.PROTECT, related_name="rounds")
    number = models.PositiveIntegerField()
    purpose = models.CharField(max_length=20, choices=Purpose)
    baseline = models.ForeignKey(Baseline, models.PROTECT, related_name="rounds")
    cells = models.JSONField()
    required = models.JSONField()
    pieces = models.PositiveIntegerField()
    mills = models.PositiveIntegerField(null=True)
    destructive = models.BooleanField(default=True)
    e_factor = models.FloatField(default=1)  # takes a nondestructive E to the baseline's method
    two_sided = models.BooleanField(default=False)
    acceptable_range = models.FloatField(default=0)

    owner_path = "program"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["program", "number"], name="round_once")]

    def __str__(self) -> str:
        return gettext("Round %(number)d") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("monitoring:round", args=[self.program_id, self.number])

    @property
    def targets(self) -> list[Target]:
        return [Target.parse(cell) for cell in self.cells]

    @property
    def is_periodic(self) -> bool:
        return self.purpose not in _QUESTIONS

    @property
    def tests_strength(self) -> bool:
        return any(target.property != "moe" for target in self.targets)

    @property
    def criterion(self) -> Criterion:
        question = _QUESTIONS.get(self.purpose, Question.ACTION_LEVEL)
        return Criterion(question, self.two_sided, self.acceptable_range)

    def data_sets(self) -> list[DataSet]:
        """The newest version of each batch that isn't void."""
        latest = (batch.data_set.latest() for batch in self.batches.select_related("data_set"))
        return [data_set for data_set in latest if not data_set.is_void]


class Batch(Fact):
    """A data set in a round. Its later versions take its place."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="batches")
    data_set = models.ForeignKey(DataSet, models.PROTECT, related_name="+")
    justification = models.TextField(blank=True)  # of another test method (D1990 14.2)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.data_set)


class Result(models.Model):
    """What a round's data give now. It is a cache; the decision keeps its own copy."""

    round = models.OneToOneField(Round, models.CASCADE, related_name="result")
    revision = models.PositiveIntegerField(default=0)  # rises with each change to the inputs
    checked_revision = models.PositiveIntegerField(default=0)
    method_version = models.PositiveIntegerField(default=METHOD_VERSION)
    error = models.TextField(blank=True)  # why the data can't be compared
    tested_on = models.DateField(null=True)
    summary = models.JSONField(default=list)  # a few figures for each cell, for lists and trends
    text = models.TextField(default="[]")  # JSON; a JSON column would reorder the steps' inputs

    def __str__(self) -> str:
        return str(self.round)

    @property
    def is_current(self) -> bool:
        return self.checked_revision == self.revision and self.method_version == METHOD_VERSION

    @cached_property
    def cells(self) -> list[dict[str, Any]]:
        return list(json.loads(self.text))

    @property
    def day(self) -> date:
        assert self.tested_on
        return self.tested_on
