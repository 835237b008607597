from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from derivation.models.pieces import Batch
from derivation.models.signed import Signed
from ingrade.accounts.models import Owned, ScopedQuerySet, User
from ingrade.facts.models import Fact
from ingrade.standards.d1990 import Adjustments, Loading, Meter

LOADINGS = [
    (Loading.THIRD_POINT.value, _("Third points, deflection at the load points")),
    (Loading.THIRD_POINT_MIDSPAN.value, _("Third points, deflection at midspan")),
    (Loading.QUARTER_POINT.value, _("Quarter points, deflection at the load points")),
    (Loading.QUARTER_POINT_MIDSPAN.value, _("Quarter points, deflection at midspan")),
    (Loading.CENTER_POINT.value, _("Center point")),
    (Loading.UNIFORM.value, _("Uniform")),
]
METERS = [
    ("", _("Oven-dry, or a corrected meter reading")),
    ("two-pin", _("Uncorrected reading of a two-pin meter")),
    ("four-pin", _("Uncorrected reading of a four-pin meter")),
]


class DataSetQuerySet(ScopedQuerySet["DataSet"]):
    def current(self) -> Self:
        return self.filter(correction=None, void=None)


class DataSet(Owned, Fact):
    """A file of test results. This row is written after its pieces, so it is always whole."""

    name = models.CharField(_("name"), max_length=120)
    # These four stand in where a piece has none of its own.
    species = models.CharField(_("species"), max_length=120, blank=True)
    grade = models.CharField(_("grade"), max_length=40, blank=True)
    size = models.CharField(_("size"), max_length=10, blank=True)
    span = models.FloatField(_("span"), null=True, blank=True)  # inches

    test_method = models.CharField(_("test method"), max_length=200, blank=True)
    loading = models.CharField(_("bending load"), max_length=30, choices=LOADINGS)
    meter = models.CharField(_("moisture content"), max_length=10, choices=METERS, blank=True)
    tested_from = models.DateField(_("first test"), null=True, blank=True)
    tested_to = models.DateField(_("last test"), null=True, blank=True)

    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    stored_at = models.DateTimeField(default=timezone.now)
    file_name = models.CharField(max_length=200)
    file_digest = models.CharField(max_length=64)
    read_options = models.JSONField(default=dict)
    headers = models.JSONField(default=dict)  # the file's name for each column that was read
    notes = models.JSONField(default=list)  # what the reader assumed

    batch = models.OneToOneField(Batch, models.PROTECT, related_name="data_set")
    piece_count = models.PositiveIntegerField()
    properties = models.JSONField(default=list)
    rows_digest = models.CharField(max_length=64)

    supersedes = models.OneToOneField("self", models.PROTECT, null=True, related_name="correction")
    original = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)

    objects = DataSetQuerySet.as_manager()  # type: ignore[misc]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("derivation:data_set", args=[self.pk])

    @property
    def is_void(self) -> bool:
        return hasattr(self, "void")

    @property
    def is_current(self) -> bool:
        return not hasattr(self, "correction") and not self.is_void

    @property
    def adjustments(self) -> Adjustments:
        meter = Meter(four_pin=self.meter == "four-pin") if self.meter else None
        return Adjustments(Loading(self.loading), meter)

    def versions(self) -> models.QuerySet["DataSet"]:
        first = self.original_id or self.pk
        return DataSet.objects.filter(Q(pk=first) | Q(original=first)).order_by("pk")

    def latest(self) -> "DataSet":
        """The newest version, which may be void."""
        return self.versions().latest("pk")


class Void(Signed):
    data_set = models.OneToOneField(DataSet, models.PROTECT, related_name="void")
