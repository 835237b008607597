from django.db import models
from django.utils import timezone

from derivation.models.derivations import Derivation
from derivation.models.signed import Signed


class Override(Signed):
    """Accepts a failed diagnostic. It changes no value."""

    derivation = models.ForeignKey(Derivation, models.PROTECT, related_name="overrides")
    number = models.PositiveIntegerField()  # the diagnostic's place in the result, from 0

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["derivation", "number"], name="override_once")
        ]


class Approval(Signed):
    derivation = models.OneToOneField(Derivation, models.PROTECT, related_name="approval")


class Publication(Signed):
    derivation = models.OneToOneField(Derivation, models.PROTECT, related_name="publication")
    effective_on = models.DateField()
    authority = models.CharField(max_length=200, blank=True)

    @property
    def has_begun(self) -> bool:
        return self.effective_on <= timezone.localdate()


class Withdrawal(Signed):
    derivation = models.OneToOneField(Derivation, models.PROTECT, related_name="withdrawal")
