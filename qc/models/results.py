"""What the checks computed: a cache, which a replay of the facts rebuilds."""

from fractions import Fraction

from django.db import models

from ingrade.accounts.models import ScopedQuerySet
from ingrade.standards import msr
from qc.models.lines import Line
from qc.models.plans import PlanVersion
from qc.models.samples import Sample


class Result(models.Model):
    """The fields from `measured` on are those of `msr.Points`."""

    sample = models.OneToOneField(Sample, models.PROTECT, primary_key=True, related_name="result")
    line = models.ForeignKey(Line, models.PROTECT, related_name="results", db_index=False)
    tested_at = models.DateTimeField()
    place = models.BigIntegerField()  # orders equal times
    version = models.ForeignKey(PlanVersion, models.PROTECT, related_name="+", db_index=False)
    method_version = models.PositiveSmallIntegerField()

    measured = models.IntegerField()
    moe_sum = models.BigIntegerField()
    low = models.IntegerField()
    proofed = models.IntegerField()
    broken = models.IntegerField()
    tested = models.IntegerField()
    cusum = models.BigIntegerField()
    low_run = models.IntegerField()
    break_run = models.IntegerField()
    signals = models.IntegerField()
    result = models.IntegerField()
    status = models.IntegerField()

    owner_path = "line"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["tested_at", "place"]
        indexes = [models.Index(fields=["line", "tested_at", "place"], name="result_order")]

    def __str__(self) -> str:
        return f"result of sample {self.pk}"

    def is_full(self, plan: msr.Plan) -> bool:
        """Whether every check ran. A break with no E counts, but leaves the CUSUM no mean."""
        has_mean = self.sample.mode == msr.Mode.TENSION or self.measured >= plan.sample_size
        return has_mean and self.tested >= plan.sample_size

    @property
    def mean(self) -> Fraction | None:
        return Fraction(self.moe_sum, self.measured) if self.measured else None

    @property
    def sum(self) -> Fraction:
        return Fraction(self.cusum, msr.SCALE)

    @property
    def line_status(self) -> msr.Status:
        return msr.STATUSES[self.status]


class Checkpoint(models.Model):
    """The line's state after everything up to and including `through`."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="checkpoints", db_index=False)
    through = models.DateTimeField()
    state = models.JSONField()
    method_version = models.PositiveSmallIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["line", "through"], name="checkpoint_once")]

    def __str__(self) -> str:
        return f"{self.line} through {self.through}"
