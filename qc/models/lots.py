from typing import Any, Self

from django.db import models
from django.db.models import Case, Count, Exists, F, OuterRef, Q, QuerySet, Value, When
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Editable, ScopedQuerySet, User
from ingrade.facts.models import Fact
from qc.models.episodes import Episode, Hold
from qc.models.lines import Line
from qc.models.samples import Sample


def lot_key(number: str) -> str:
    """Lot numbers match whatever their case."""
    return number.strip().casefold()


class Lot(Editable):
    line = models.ForeignKey(Line, models.PROTECT, related_name="lots", db_index=False)
    number = models.CharField(max_length=60)
    key = models.CharField(max_length=180, db_index=True)
    started_at = models.DateTimeField()
    ended_at = models.DateTimeField()
    recorded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    owner_path = "line"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["ended_at", "pk"]
        indexes = [models.Index(fields=["line", "ended_at"], name="lot_time")]
        constraints = [models.UniqueConstraint(fields=["line", "key"], name="lot_number_once")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("qc:lot", args=[self.pk])


class LotMention(Fact):
    """An index of `Sample.lots`. The lot itself may be recorded later, or never."""

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="mentions")
    key = models.CharField(max_length=180, db_index=True)

    part_of = "sample"

    def __str__(self) -> str:
        return self.key


class Disposition(Fact):
    class Outcome(models.TextChoices):
        RELEASED = "released", _("Released")
        REGRADED = "regraded", _("Regraded")
        REJECTED = "rejected", _("Rejected")

    lot = models.ForeignKey(Lot, models.PROTECT, related_name="dispositions")
    outcome = models.CharField(max_length=10, choices=Outcome)
    note = models.TextField(blank=True)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    # The line's revision. A release doesn't answer a hold that came, or grew, after it.
    revision = models.PositiveBigIntegerField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.get_outcome_display()


class LotHoldQuerySet(ScopedQuerySet["LotHold"]):
    def unanswered(self) -> Self:
        """Those whose lot has no disposition that ends them."""
        answers = Disposition.objects.filter(
            ~Q(outcome=Disposition.Outcome.RELEASED)
            | Q(revision__gte=OuterRef("revision"))
            & Q(revision__gte=OuterRef("episode__held_revision")),
            lot=OuterRef("lot"),
        )
        return self.filter(~Exists(answers))

    def with_fate(self) -> Self:
        """`fate` is the episode's hold, except that machine-graded lumber made after the test
        that ended it needs no regrading. It is held while that test awaits review."""
        regrade = Q(episode__hold=Hold.REGRADE, episode__line__scl_product=None)
        after_hold = Q(lot__started_at__gte=F("episode__hold_until"))
        after_test = Q(episode__hold_until=None, lot__started_at__gte=F("episode__ended_at"))
        return self.annotate(
            fate=Case(
                When(regrade & after_hold, then=Value(Hold.RELEASED.value)),
                When(regrade & after_test, then=Value(Hold.HELD.value)),
                default=F("episode__hold"),
                output_field=models.CharField(),
            )
        )

    def fated(self, *fates: Hold) -> Self:
        return self.with_fate().filter(Q(fate__in=fates))

    def in_force(self) -> Self:
        return self.fated(Hold.HELD, Hold.REGRADE)

    def count_lots_by(self, field: str) -> QuerySet[Any, Any]:
        """Pairs of a value of `field` and its lots, each counted once however many hold it."""
        return self.order_by().values_list(field).annotate(n=Count("lot", distinct=True))


class LotHold(models.Model):
    """A lot that an episode's hold reaches."""

    episode = models.ForeignKey(Episode, models.PROTECT, related_name="lot_holds")
    lot = models.ForeignKey(Lot, models.PROTECT, related_name="holds")
    revision = models.PositiveBigIntegerField()  # the line's, when the hold reached the lot
    # Where a plan allows it, a lot's own passed re-examination ends the hold for that lot alone.
    reexamined = models.BooleanField(default=False)

    fate: str  # from `with_fate`

    owner_path = "lot__line"
    objects = LotHoldQuerySet.as_manager()

    class Meta:
        ordering = ["lot__ended_at", "lot_id"]
        constraints = [models.UniqueConstraint(fields=["episode", "lot"], name="lot_held_once")]

    def __str__(self) -> str:
        return str(self.lot)


class Shipment(Fact):
    lot = models.ForeignKey(Lot, models.PROTECT, related_name="shipments")
    at = models.DateTimeField()
    reference = models.CharField(max_length=200)  # the customer, or the bill of lading
    was_cleared = models.BooleanField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["at", "pk"]

    def __str__(self) -> str:
        return self.reference
