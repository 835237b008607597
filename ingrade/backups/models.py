from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class BackupQuerySet(models.QuerySet["Backup"]):
    def written(self) -> Self:
        return self.filter(error="")


class Backup(models.Model):
    """One run, newest first. `Backup.objects.written().first()` is the last good backup."""

    class Cause(models.TextChoices):
        COMMAND = "command", _("By command")
        DAILY = "daily", _("Daily")
        UPGRADE = "upgrade", _("Before an upgrade")

    cause = models.CharField(max_length=10, choices=Cause)
    started_at = models.DateTimeField(default=timezone.now)
    ended_at = models.DateTimeField()
    path = models.TextField()
    size = models.PositiveBigIntegerField(default=0)  # bytes
    rows = models.PositiveBigIntegerField(default=0)
    files = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)

    objects = BackupQuerySet.as_manager()

    class Meta:
        ordering = ["-started_at", "-pk"]

    def __str__(self) -> str:
        return self.path
