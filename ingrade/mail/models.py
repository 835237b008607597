from uuid import uuid4

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import User


class Message(models.Model):
    """One mail to one person, and what became of it."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting to be sent")
        SENT = "sent", _("Accepted by the mail server")
        FAILED = "failed", _("Not sent: given up")
        OFF = "off", _("Not sent: mail was off")
        NO_ADDRESS = "no_address", _("Not sent: no address")
        WITHDRAWN = "withdrawn", _("Not sent: withdrawn")

    # Someone who is only invited has an address and no user.
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    address = models.EmailField(blank=True)
    key = models.CharField(max_length=200)
    # The Message-ID, the same at each attempt, so that a mailbox can drop a second copy.
    uuid = models.UUIDField(default=uuid4)
    subject = models.CharField(max_length=250)
    body = models.TextField()
    attachments = models.JSONField(default=list)
    # The body holds a link that opens an account, and is erased once it has no more use.
    is_secret = models.BooleanField(default=False)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    created_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    attempts = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
    sent_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "key"], name="message_once"),
            models.UniqueConstraint(fields=["key"], condition=Q(user=None), name="guest_once"),
        ]
        indexes = [models.Index(fields=["state", "due_at"], name="message_due")]

    def __str__(self) -> str:
        return self.key

    @property
    def kind(self) -> str:
        """What an administrator is told: the subject may hold results that aren't theirs."""
        return self.key.partition(":")[0]

    @property
    def is_failing(self) -> bool:
        return self.state == self.State.WAITING and bool(self.error)

    @property
    def tone(self) -> str:
        if self.is_failing or self.state == self.State.FAILED:
            return "bad"
        return "good" if self.state == self.State.SENT else "idle"
