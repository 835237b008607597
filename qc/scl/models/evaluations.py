from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from derivation.scl.models import CertifiedValues
from ingrade.accounts.models import ScopedQuerySet, User
from ingrade.facts.models import Fact
from qc.models import Line


class RunningEvaluation(models.Model):
    """The period so far: a cache that a job keeps."""

    line = models.OneToOneField(Line, models.PROTECT, related_name="running_evaluation")
    basis = models.CharField(max_length=200)  # says which facts it rests on
    computed_at = models.DateTimeField()
    starts = models.DateTimeField()
    findings = models.JSONField()
    margins = models.JSONField()  # [[time, {property: margin}]], as the data came in

    def __str__(self) -> str:
        return f"running evaluation of {self.line}"


class Evaluation(Fact):
    """A formal evaluation (10.6.1) with its data. It is a draft until it has its signature."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="evaluations")
    number = models.PositiveIntegerField()
    values = models.ForeignKey(CertifiedValues, models.PROTECT, related_name="+")
    starts = models.DateTimeField()
    ends = models.DateTimeField()
    due_on = models.DateField()
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # None: the schedule
    chosen = models.JSONField()  # {property: psi}, the producer's own reductions
    reason = models.TextField(blank=True)
    data = models.JSONField()
    data_digest = models.CharField(max_length=64)
    findings = models.JSONField()
    is_conclusive = models.BooleanField()  # whether every value had enough data

    owner_path = "line"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["line", "number"], name="evaluation_number_once")
        ]

    def __str__(self) -> str:
        return _("Evaluation %(number)d") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("scl_qc:evaluation", args=[self.line.code, self.number])

    @property
    def is_signed(self) -> bool:
        return hasattr(self, "signature")


class Signature(Fact):
    evaluation = models.OneToOneField(Evaluation, models.PROTECT, related_name="signature")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    note = models.TextField(blank=True)
    issued = models.ForeignKey(CertifiedValues, models.PROTECT, null=True, related_name="+")
    file_digest = models.CharField(max_length=64)  # of the PDF

    def __str__(self) -> str:
        return f"signature of {self.evaluation}"
