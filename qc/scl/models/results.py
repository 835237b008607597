from django.db import models
from django.utils.translation import gettext_lazy as _

from qc.models import Episode, Line, PlanVersion, Sample
from qc.models.samples import TESTS


class Outcome(models.TextChoices):
    PASSED = "passed", _("Passed")
    FAILED = "failed", _("Failed")
    SHORT = "short", _("Too few pieces")  # of a re-examination


class SclResult(models.Model):
    """What the checks computed of a sample: a cache, which a replay of the facts rebuilds."""

    sample = models.OneToOneField(
        Sample, models.PROTECT, primary_key=True, related_name="scl_result"
    )
    line = models.ForeignKey(Line, models.PROTECT, related_name="scl_results", db_index=False)
    tested_at = models.DateTimeField()
    place = models.BigIntegerField()  # orders equal times
    version = models.ForeignKey(PlanVersion, models.PROTECT, related_name="+", db_index=False)
    method_version = models.PositiveSmallIntegerField()
    test = models.CharField(max_length=30, choices=TESTS)
    lot_key = models.CharField(max_length=180)
    is_retest = models.BooleanField()
    outcome = models.CharField(max_length=10, choices=Outcome)
    figures = models.JSONField()  # {measure: {adjusted, mean, cusum, signals}}

    class Meta:
        ordering = ["tested_at", "place"]
        indexes = [
            models.Index(fields=["line", "tested_at", "place"], name="scl_result_order"),
            models.Index(fields=["line", "lot_key"], name="scl_result_lot"),
        ]

    def __str__(self) -> str:
        return f"result of sample {self.pk}"

    @property
    def causes(self) -> list[list[str]]:
        """A measure and its signal, for each."""
        figures = sorted(self.figures.items())
        return [[measure, signal] for measure, each in figures for signal in each["signals"]]


class Failure(models.Model):
    """One lot's failure in one test. Like its episode, which has the hold, it is never removed."""

    episode = models.OneToOneField(
        Episode, models.PROTECT, primary_key=True, related_name="failure"
    )
    line = models.ForeignKey(Line, models.PROTECT, related_name="failures", db_index=False)
    # The first of the failures that came one after another in this test. They are one alert.
    series = models.ForeignKey(Episode, models.PROTECT, related_name="series")
    test = models.CharField(max_length=30, choices=TESTS)
    lot_key = models.CharField(max_length=180)
    lot_number = models.CharField(max_length=60)
    causes = models.JSONField()
    # False while only a re-examination has failed, which stands for its own lot alone.
    is_routine = models.BooleanField(default=False)
    last_tested_at = models.DateTimeField()  # of any sample that it has rested on
    needs_correction = models.BooleanField(default=False)
    corrected_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["episode__started_at", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["line", "lot_key", "test"], name="failure_once")
        ]

    def __str__(self) -> str:
        return f"{self.lot_number}: {self.get_test_display()}"
