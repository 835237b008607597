from django.db import models

from ingrade.accounts.models import Organisation, Owned, User
from ingrade.facts.models import Fact


class Event(Owned, Fact):
    """One action. `text` is what was hashed; the other columns repeat it for searching."""

    sequence = models.PositiveBigIntegerField()
    at = models.DateTimeField()
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    action = models.CharField(max_length=60)
    subject = models.CharField(max_length=120, db_index=True)
    # The line, program or other record that the subject belongs to.
    within = models.CharField(max_length=120, db_index=True, default="")
    text = models.TextField()  # not JSON, because PostgreSQL rewrites JSON's numbers
    hash = models.CharField(max_length=64)
    seals = models.TextField(default="")  # of the facts that it wrote; the text has their hash

    class Meta:
        indexes = [models.Index(fields=["at"], name="event_time")]
        constraints = [
            models.UniqueConstraint(fields=["organisation", "sequence"], name="event_place_once")
        ]

    def __str__(self) -> str:
        return f"{self.action} {self.subject}"


class ChainHead(models.Model):
    """The last event of an organisation's chain. Its row is the lock for appending."""

    organisation = models.OneToOneField(Organisation, models.PROTECT, primary_key=True)
    sequence = models.PositiveBigIntegerField(default=0)
    hash = models.CharField(max_length=64, default="0" * 64)

    def __str__(self) -> str:
        return f"{self.sequence}:{self.hash}"
