from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import ScopedQuerySet, User
from ingrade.facts.models import Fact
from qc.models.episodes import Episode
from qc.models.lines import Line
from qc.models.samples import Sample


class Decision(Fact):
    """What a person decided about a line. A replay reads these, and never makes or removes one."""

    class Kind(models.TextChoices):
        OPENING = "opening", _("Opened from its certificate")
        CORRECTIVE_ACTION = "corrective_action", _("Corrective action")
        WITNESS = "witness", _("Qualification witnessed")
        HOLD_LIFTED = "hold_lifted", _("Hold lifted")

    line = models.ForeignKey(Line, models.PROTECT, related_name="decisions")
    kind = models.CharField(max_length=30, choices=Kind)
    at = models.DateTimeField()  # its place in the line's history
    recorded_at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    text = models.TextField()
    details = models.JSONField(default=dict)
    sample = models.ForeignKey(Sample, models.PROTECT, null=True, related_name="decisions")
    episode = models.ForeignKey(Episode, models.PROTECT, null=True, related_name="decisions")

    owner_path = "line"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["at", "pk"]

    def __str__(self) -> str:
        return self.get_kind_display()

    @property
    def cause_gone(self) -> bool:
        if self.kind == self.Kind.CORRECTIVE_ACTION and self.episode:
            rests_on_failure = not self.details.get("before_retest")
            return self.episode.cause_gone or (rests_on_failure and self.episode.failed_at is None)
        return self.sample is not None and not self.sample.is_current
