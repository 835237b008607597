from typing import Self

from django.db import models
from django.utils import timezone

from ingrade.accounts.models import Organisation, Plant, Role, User
from ingrade.mail.models import Message


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def unanswered(self) -> Self:
        return self.filter(ended_at=None)

    def usable(self) -> Self:
        return self.unanswered().filter(expires_at__gt=timezone.now())


class Invitation(models.Model):
    """A link that makes one account with one role. Only the hash of its key is kept."""

    digest = models.CharField(max_length=64, unique=True)
    email = models.EmailField(blank=True)
    name = models.CharField(max_length=150, blank=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    plant = models.ForeignKey(Plant, models.PROTECT, null=True, blank=True, related_name="+")
    role = models.CharField(max_length=20, choices=Role)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    message = models.ForeignKey(Message, models.PROTECT, null=True, blank=True, related_name="+")
    expires_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True, blank=True)  # accepted or withdrawn

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name or self.email

    @property
    def where(self) -> Organisation | Plant:
        return self.plant or self.organisation

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()
