from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Editable, Owned, User
from ingrade.facts.models import Fact


class Severity(models.IntegerChoices):
    NOTICE = 1, _("Notice")
    WARNING = 2, _("Warning")
    CRITICAL = 3, _("Critical")


class Alert(Owned, Editable):
    """One episode, however many samples it spans. `key` is its identity across replays."""

    key = models.CharField(max_length=120, unique=True)
    kind = models.CharField(max_length=40)
    topic = models.CharField(max_length=120, db_index=True)  # such as "line:demo-new"
    severity = models.PositiveSmallIntegerField(choices=Severity)
    title = models.CharField(max_length=300)
    summary = models.TextField()
    evidence = models.JSONField()
    grounds = models.CharField(max_length=64)  # a digest of what a review rested on
    cause_gone = models.BooleanField(default=False)
    raised_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-severity", "raised_at", "pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("alerts:alert", args=[self.pk])

    @property
    def state(self) -> str:
        return "closed" if self.closed_at else "open"

    @property
    def tone(self) -> str:
        return "idle" if self.closed_at else ("idle", "warn", "bad")[self.severity - 1]


class Note(Fact):
    """An entry in an alert's thread. The system's have no author."""

    class Kind(models.TextChoices):
        RAISED = "raised", _("Raised")
        UPDATED = "updated", _("Updated")
        REOPENED = "reopened", _("Reopened")
        COMMENT = "comment", _("Comment")
        CLOSED = "closed", _("Closed")

    alert = models.ForeignKey(Alert, models.PROTECT, related_name="notes")
    kind = models.CharField(max_length=20, choices=Kind)
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()

    class Meta:
        ordering = ["at", "pk"]

    def __str__(self) -> str:
        return self.text
