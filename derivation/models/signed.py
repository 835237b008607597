from django.db import models
from django.utils import timezone

from ingrade.accounts.models import User
from ingrade.facts.models import Fact


class Signed(Fact):
    """A person's decision."""

    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    reason = models.TextField(blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.reason
