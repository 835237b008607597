from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext as _

from derivation.models.signed import Signed
from derivation.scl.models.products import CertifiedValues, Product
from ingrade.accounts.models import ScopedQuerySet
from ingrade.standards import d5456


class Qualification(Signed):
    """The tests and reports from which the agency certifies a product's values."""

    product = models.ForeignKey(Product, models.PROTECT, related_name="qualifications")

    owner_path = "product"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return _("Qualification of %s") % self.product

    def get_absolute_url(self) -> str:
        return reverse("scl:qualification", args=[self.pk])

    @property
    def is_certified(self) -> bool:
        return Certification.objects.filter(qualification=self).exists()

    def sets_in_use(self) -> "models.QuerySet[SpecimenSet]":
        return self.sets.filter(withdrawal=None)

    def _contributions(self) -> list[models.QuerySet[Any]]:
        withdrawals = Withdrawal.objects.filter(specimen_set__qualification=self)
        return [self.sets.all(), withdrawals, self.reports.all(), self.choices.all()]

    def preparers(self) -> set[int]:
        """The ids of everyone who had a hand in it."""
        rows = self._contributions()
        return {self.by_id}.union(*(each.values_list("by", flat=True) for each in rows))

    def revision(self) -> int:
        """Nothing is ever removed, so this rises with every change."""
        rows = [*self._contributions(), self.waivers.all(), self.product.process_changes.all()]
        return sum(each.count() for each in rows)

    def current_choices(self) -> d5456.Choices:
        last = self.choices.last()
        return last.chosen if last else d5456.Choices()


class SpecimenSet(Signed):
    """One uploaded test series. Results are in psi, pounds and percent; the file is kept too."""

    qualification = models.ForeignKey(Qualification, models.PROTECT, related_name="sets")
    method = models.CharField(max_length=20)
    purpose = models.CharField(max_length=10)
    tested_on = models.DateField()
    witness = models.CharField(max_length=200)
    thickness = models.FloatField(null=True)
    width = models.FloatField(null=True)
    length = models.FloatField(null=True)
    temperature = models.FloatField(null=True)
    humidity = models.FloatField(null=True)
    specimens = models.JSONField()  # each one's name, or its row in the file
    results = models.JSONField()  # by column, with null for a gap
    results_digest = models.CharField(max_length=64)
    file_name = models.CharField(max_length=200)
    file_digest = models.CharField(max_length=64)
    notes = models.JSONField(default=list)

    owner_path = "qualification__product"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("scl:set", args=[self.pk])

    @cached_property
    def series(self) -> d5456.Series:
        sizes = (self.thickness, self.width, self.length, self.temperature, self.humidity)
        method, purpose = d5456.Method(self.method), d5456.Purpose(self.purpose)
        return d5456.Series(method, self.results, purpose, *sizes)


class Withdrawal(Signed):
    specimen_set = models.OneToOneField(SpecimenSet, models.PROTECT, related_name="withdrawal")

    owner_path = "specimen_set__qualification__product"
    objects = ScopedQuerySet.as_manager()


class LabReport(Signed):
    """A result that is recorded and not computed. The last on a topic counts."""

    qualification = models.ForeignKey(Qualification, models.PROTECT, related_name="reports")
    topic = models.CharField(max_length=20)
    reference = models.CharField(max_length=200)
    issued_on = models.DateField()
    passed = models.BooleanField()
    summary = models.TextField()
    file_name = models.CharField(max_length=200, blank=True)
    file_digest = models.CharField(max_length=64, blank=True)

    owner_path = "qualification__product"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.reference

    @property
    def label(self) -> str:
        return d5456.Topic(self.topic).label


class Choice(Signed):
    """`figures` holds a `d5456.Choices`. The last counts."""

    qualification = models.ForeignKey(Qualification, models.PROTECT, related_name="choices")
    figures = models.JSONField()

    owner_path = "qualification__product"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    @property
    def chosen(self) -> d5456.Choices:
        named = self.figures["distributions"].items()
        fixed = {d5456.Property(name): d5456.Distribution(value) for name, value in named}
        return d5456.Choices(**self.figures | {"distributions": fixed})


class Waiver(Signed):
    """The agency's revision of the test program (1.5). It lapses if the finding changes."""

    qualification = models.ForeignKey(Qualification, models.PROTECT, related_name="waivers")
    key = models.CharField(max_length=64)
    finding = models.TextField()

    owner_path = "qualification__product"
    objects = ScopedQuerySet.as_manager()


class Certification(Signed):
    """`record` is the checklist and the working as they were signed."""

    qualification = models.OneToOneField(Qualification, models.PROTECT)
    issued = models.OneToOneField(CertifiedValues, models.PROTECT)
    record = models.JSONField()

    owner_path = "qualification__product"
    objects = ScopedQuerySet.as_manager()
