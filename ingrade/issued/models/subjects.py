from functools import cached_property
from typing import Any

from django.db import models

from ingrade.accounts.models import Owned, User
from ingrade.issued.kinds import KINDS, Kind


class OfSubject(Owned):
    """A kind of report, of one line, plant, lot, program or agency, whose owner it shares."""

    kind_name = models.CharField(max_length=30)
    subject_id = models.PositiveBigIntegerField()
    subject_name = models.CharField(max_length=400)
    shift = models.CharField(max_length=40, blank=True)
    si = models.BooleanField()
    recipients = models.ManyToManyField(User, related_name="+")

    class Meta:
        abstract = True

    @property
    def kind(self) -> Kind[Any]:
        return KINDS[self.kind_name]

    @cached_property
    def subject(self) -> Any:
        return self.fresh_subject()

    def fresh_subject(self) -> Any:
        return self.kind.model._default_manager.get(pk=self.subject_id)
