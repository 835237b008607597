from django.db import models
from django.utils import timezone

from ingrade.accounts.models import Token


class Receipt(models.Model):
    """A write that was sent with an `Idempotency-Key` and took effect, and its answer."""

    identity = models.CharField(max_length=64, primary_key=True)  # the user, route and key
    digest = models.CharField(max_length=64)  # of what was sent
    attempt = models.UUIDField()  # tells the request that took effect from its twins
    at = models.DateTimeField(default=timezone.now)
    status = models.PositiveSmallIntegerField(null=True)  # None until it is answered
    answer = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.identity


class Usage(models.Model):
    """A token's requests in its latest minute, over all processes."""

    token = models.OneToOneField(Token, models.CASCADE, primary_key=True, related_name="+")
    minute = models.BigIntegerField()  # since 1970
    requests = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"usage of token {self.pk}"
