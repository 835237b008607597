from typing import Self

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import ScopedQuerySet
from ingrade.standards import msr
from qc.models.lines import Line
from qc.models.samples import Sample


class Hold(models.TextChoices):
    """What is to become of the production that an episode held."""

    HELD = "held", _("Held")
    RELEASED = "released", _("Cleared by a retest")
    REGRADE = "regrade", _("To be regraded")
    LIFTED = "lifted", _("Lifted after review")


class EpisodeQuerySet(ScopedQuerySet["Episode"]):
    def unsettled(self) -> Self:
        """Those that are open, or whose hold awaits review."""
        unsupported = Q(cause_gone=True) | Q(failed_at=None, setting_moved=False)
        regrade = Q(hold=Hold.REGRADE) & unsupported
        return self.filter(Q(hold_until=None) | regrade)


class Episode(models.Model):
    """A signal and its hold. Unlike a result it is no cache: a replay never removes one."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="episodes")
    raised_at = models.DateTimeField(default=timezone.now)

    # As the last replay that found it saw it.
    started_at = models.DateTimeField()
    last_signal_at = models.DateTimeField()
    failed_at = models.DateTimeField(null=True)
    ended_at = models.DateTimeField(null=True)
    first_sample = models.ForeignKey(Sample, models.PROTECT, null=True, related_name="+")
    signals = models.PositiveIntegerField()
    signal_count = models.PositiveIntegerField()
    modes = models.JSONField()  # every test that has been due
    escalated = models.BooleanField()
    cause_gone = models.BooleanField(default=False)

    # Production after `hold_from` is held, until `hold_until` once there is one.
    hold = models.CharField(max_length=10, choices=Hold, default=Hold.HELD)
    hold_from = models.DateTimeField()
    hold_until = models.DateTimeField(null=True)
    held_revision = models.PositiveBigIntegerField()  # the line's, when the hold last grew
    setting_moved = models.BooleanField(default=False)

    owner_path = "line"
    objects = EpisodeQuerySet.as_manager()

    class Meta:
        ordering = ["started_at", "pk"]

    def __str__(self) -> str:
        return self.key

    @property
    def key(self) -> str:
        return f"episode:{self.pk}"

    @property
    def causes(self) -> list[str]:
        return msr.signal_names(self.signals)

    @property
    def is_open(self) -> bool:
        return self.ended_at is None and not self.cause_gone

    @property
    def calls_for_regrade(self) -> bool:
        return not self.cause_gone and (self.failed_at is not None or self.setting_moved)

    @property
    def awaits_review(self) -> bool:
        """The hold stands although the results, as they now are, no longer call for it."""
        if self.is_open:
            return False
        unsupported = self.hold == Hold.REGRADE and not self.calls_for_regrade
        return self.hold_until is None or unsupported
