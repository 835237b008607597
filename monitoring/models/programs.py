from datetime import date

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from derivation.models import DataSet, Derivation
from ingrade.accounts.models import Editable, Owned
from ingrade.facts.models import Fact
from ingrade.standards.d1990 import Target
from ingrade.standards.d1990.allowable import published_size
from ingrade.standards.d1990.lifecycle import State

# What a submission needs, and a new program may leave for later.
_DESCRIBED = ("production", "objectives", "sampling_plan", "test_methods")


class Program(Owned, Editable):
    """An agency's monitoring of one species or group (D1990 14.2)."""

    species = models.CharField(_("species or group"), max_length=120)
    cells = models.JSONField()  # the monitored ones, such as "No.2 2x4 MOR"
    two_sided = models.BooleanField(default=False)
    production = models.FloatField(_("annual production"), null=True)  # MMbf
    objectives = models.TextField(_("objectives"), blank=True)
    sampling_plan = models.TextField(_("sampling plan"), blank=True)
    test_methods = models.TextField(_("test methods"), blank=True)
    pieces = models.PositiveIntegerField()  # planned, for each cell of a round
    mills = models.PositiveIntegerField(null=True)

    # The authority's last approval before any that is recorded here.
    approved_on = models.DateField(null=True)
    interval_years = models.PositiveSmallIntegerField(default=5)
    step_2_months = models.PositiveSmallIntegerField(default=12)
    evaluation_months = models.PositiveSmallIntegerField(default=12)
    reassessment_months = models.PositiveSmallIntegerField(default=24)

    # These repeat the last entries, and change only with a new one.
    state = models.CharField(max_length=30, default=State.ROUTINE.value)
    moved_on = models.DateField(null=True)
    entry_count = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["species", "pk"]

    def __str__(self) -> str:
        return self.species

    def get_absolute_url(self) -> str:
        return reverse("monitoring:program", args=[self.pk])

    @property
    def targets(self) -> list[Target]:
        return [Target.parse(cell) for cell in self.cells]

    @property
    def missing(self) -> list[str]:
        fields = (self._meta.get_field(name) for name in _DESCRIBED if not getattr(self, name))
        return [str(field.verbose_name) for field in fields if isinstance(field, models.Field)]

    def baseline_on(self, day: date) -> "Baseline":
        in_force = self.baselines.filter(Q(effective_on=None) | Q(effective_on__lte=day))
        return in_force.select_related("data_set", "derivation").latest("pk")


class Baseline(Fact):
    """The tests behind the published values: a derivation's, or an uploaded data set."""

    program = models.ForeignKey(Program, models.PROTECT, related_name="baselines")
    data_set = models.ForeignKey(DataSet, models.PROTECT, null=True, related_name="+")
    derivation = models.ForeignKey(Derivation, models.PROTECT, null=True, related_name="+")
    effective_on = models.DateField(null=True)  # none for a program's first
    matrix = models.JSONField()  # its cells
    species = models.JSONField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.derivation or self.data_set)

    @property
    def targets(self) -> list[Target]:
        return [Target.parse(cell) for cell in self.matrix]

    @property
    def source(self) -> Derivation | DataSet:
        source = self.derivation or (self.data_set and self.data_set.latest())
        assert source
        return source

    def published(self) -> dict[Target, float]:
        """By the size at which each value is stated."""
        return {Target.parse(row.cell): row.value for row in self.published_values.all()}

    def published_for(self, target: Target) -> tuple[str, float] | None:
        """The size and the value: the cell's own if it is stated, else the grade's base value."""
        values, sizes = self.published(), (target.size, published_size(target.grade))
        stated = ((size, values.get(target._replace(size=size))) for size in sizes)
        return next(((size, value) for size, value in stated if value), None)


class PublishedValue(Fact):
    """A design value in psi. A later row for the same cell corrects an earlier one."""

    baseline = models.ForeignKey(Baseline, models.PROTECT, related_name="published_values")
    cell = models.CharField(max_length=40)
    value = models.FloatField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.cell}: {self.value:g}"
