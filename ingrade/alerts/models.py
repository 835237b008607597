from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Editable, Owned, ScopedQuerySet, User
from ingrade.facts.models import Fact
from ingrade.mail.models import Message


class Severity(models.IntegerChoices):
    NOTICE = 1, _("Notice")
    WARNING = 2, _("Warning")
    CRITICAL = 3, _("Critical")


class Area(models.TextChoices):
    MSR = "msr", _("MSR and MEL")
    SCL = "scl", _("SCL")
    MONITORING = "monitoring", _("Monitoring")
    DESIGN_VALUES = "design_values", _("Design values")


class Stage(models.TextChoices):
    """How far the review has come."""

    NEW = "new", _("Not answered")
    ANSWERED = "answered", _("Answered")
    RETURNED = "returned", _("Returned to the plant")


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
    area = models.CharField(max_length=20, choices=Area, default=Area.MSR)
    needs_agency = models.BooleanField(default=True)
    work_of = models.JSONField(default=list)  # the ids of users who may not close it
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.NEW)
    stage_since = models.DateTimeField(default=timezone.now)
    is_quiet = models.BooleanField(default=False)  # found in loaded history, so no reminders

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
        ANSWERED = "answered", _("Answered")
        RETURNED = "returned", _("Returned")
        ACCEPTED = "accepted", _("Accepted and closed")
        CLOSED = "closed", _("Closed")

    alert = models.ForeignKey(Alert, models.PROTECT, related_name="notes")
    kind = models.CharField(max_length=20, choices=Kind)
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()  # in an answer, the cause
    action = models.TextField(blank=True)  # in an answer, what was done about it

    class Meta:
        ordering = ["at", "pk"]

    def __str__(self) -> str:
        return self.text


class Attachment(Fact):
    owner_path = "note__alert"

    note = models.ForeignKey(Note, models.PROTECT, related_name="files")
    name = models.CharField(max_length=150)
    digest = models.CharField(max_length=64)
    size = models.PositiveIntegerField()

    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    kept_files = ("digest",)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("alerts:file", args=[self.pk])


class Delivery(models.Model):
    """That a user is to hear of an alert. It has no message while it waits for its mail."""

    class Reason(models.TextChoices):
        NEWS = "news", _("News")
        REMINDER = "reminder", _("Reminder")
        ESCALATION = "escalation", _("Escalation")

    alert = models.ForeignKey(Alert, models.PROTECT, related_name="deliveries")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    reason = models.CharField(max_length=10, choices=Reason, default=Reason.NEWS)
    note = models.ForeignKey(Note, models.PROTECT, null=True, related_name="+")  # the news
    message = models.ForeignKey(Message, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["at", "pk"]

    def __str__(self) -> str:
        return str(self.note.get_kind_display() if self.note else self.get_reason_display())


class MailChoice(models.Model):
    """How a user wants to hear. One who has not chosen has these defaults."""

    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="+")
    is_digest = models.BooleanField(default=False)
    hour = models.PositiveSmallIntegerField(default=7)
    time_zone = models.CharField(max_length=64, blank=True)  # blank: that of most of their plants

    def __str__(self) -> str:
        return "digest" if self.is_digest else "at once"
