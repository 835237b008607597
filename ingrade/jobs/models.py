from datetime import datetime
from typing import Self

from django.db import models
from django.db.models import Q
from django.utils import timezone


class JobQuerySet(models.QuerySet["Job"]):
    def waiting(self) -> Self:
        return self.filter(done_at=None)

    def claimable(self, now: datetime) -> Self:
        return self.waiting().filter(Q(lease_until=None) | Q(lease_until__lt=now), due_at__lte=now)


class Job(models.Model):
    """Work to do, written in the transaction of the data that needs it."""

    queue = models.CharField(max_length=20)
    kind = models.CharField(max_length=60)
    subject = models.CharField(max_length=120, blank=True)
    arguments = models.JSONField(default=dict)
    created_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveIntegerField(default=0)
    lease_until = models.DateTimeField(null=True)
    error = models.TextField(blank=True)
    done_at = models.DateTimeField(null=True)

    objects = JobQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["queue", "due_at"], condition=Q(done_at=None), name="job_due"),
            models.Index(fields=["subject"], condition=Q(done_at=None), name="job_subject"),
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.subject}".rstrip()


class Schedule(models.Model):
    """The next due time is stored, so an outage delays the work and drops nothing."""

    kind = models.CharField(max_length=60, primary_key=True)
    due_at = models.DateTimeField()
    last_queued_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.kind


class Pulse(models.Model):
    """When a worker last attended to a queue, and how many attempts have ever failed there."""

    queue = models.CharField(max_length=20, primary_key=True)
    at = models.DateTimeField()
    failures = models.PositiveBigIntegerField(default=0)

    def __str__(self) -> str:
        return self.queue
