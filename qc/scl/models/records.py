from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import InPlant, User
from ingrade.facts.models import Fact
from qc.models import Line


class Record(InPlant, Fact):
    """A record of the quality assurance program (8.1, 9.1, 10.2, 10.3.1). Later ones amend it."""

    class Kind(models.TextChoices):
        TESTER = "tester", _("Tester's qualification")
        CALIBRATION = "calibration", _("Calibration")
        REVISION = "revision", _("Revision of the manufacturing standard")
        APPROVAL = "approval", _("Approval of the revision")
        VISIT = "visit", _("Inspection visit")
        FINDING = "finding", _("Finding")
        RESPONSE = "response", _("The plant's response")
        CLOSURE = "closure", _("Finding closed")

    kind = models.CharField(max_length=20, choices=Kind)
    # The manufacturing standard is a product's. The other records are the whole plant's.
    line = models.ForeignKey(Line, models.PROTECT, null=True, related_name="records")
    parent = models.ForeignKey("self", models.PROTECT, null=True, related_name="replies")
    day = models.DateField()
    subject = models.CharField(max_length=100, blank=True)  # a person, equipment or revision
    done_by = models.CharField(max_length=100, blank=True)
    passed = models.BooleanField(default=True)
    until = models.DateField(null=True, blank=True)
    text = models.TextField(blank=True)
    file_name = models.CharField(max_length=200, blank=True)
    file_digest = models.CharField(max_length=64, blank=True)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["day", "pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.subject}".strip()
