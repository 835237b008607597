from datetime import date, datetime
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from derivation.models.signed import Signed
from ingrade.accounts.models import InPlant, ScopedQuerySet
from ingrade.facts.models import Fact
from ingrade.standards.d5456 import DesignValue, ProductType, Property


class Product(InPlant, Fact):
    """One grade of structural composite lumber, as one plant makes it (D5456 1.5)."""

    name = models.CharField(_("name"), max_length=120)
    kind = models.CharField(
        _("type"), max_length=3, choices=[(t.value, t.value) for t in ProductType]
    )
    new_since = models.DateField(_("new production since"), null=True, blank=True)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["plant", "name"], name="product_name_once")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("scl:product", args=[self.pk])

    @property
    def product_type(self) -> ProductType:
        return ProductType(self.kind)

    def values_at(self, moment: datetime | None = None) -> "CertifiedValues | None":
        return self.versions.filter(effective_at__lte=moment or timezone.now()).last()

    def history(self) -> "list[CertifiedValues]":
        return list(self.versions.all())

    def new_from(self) -> date | None:
        """Trial runs before the qualification don't use up the time as new production."""
        if self.new_since is None:
            return None
        qualified = (v for v in self.history()[:1] if v.origin == v.Origin.QUALIFICATION)
        return max([self.new_since, *(values.effective_on for values in qualified)])

    def open_change(self) -> "ProcessChange | None":
        """The first change that lowered properties, unless a qualification has answered it."""
        qualified = self.versions.filter(effective_at__lte=timezone.now())
        answered = qualified.aggregate(last=models.Max("answers"))["last"] or 0
        return self.process_changes.filter(lowers_properties=True, pk__gt=answered).first()


class ProcessChange(Signed):
    product = models.ForeignKey(Product, models.PROTECT, related_name="process_changes")
    changed_on = models.DateField()
    description = models.TextField()
    lowers_properties = models.BooleanField()

    owner_path = "product"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["changed_on", "pk"]

    def __str__(self) -> str:
        return self.description


class CertifiedValues(Signed):
    """A product's design values, in force from `effective_at` until the next version."""

    class Origin(models.TextChoices):
        QUALIFICATION = "qualification", _("Qualification")
        CERTIFICATE = "certificate", _("Existing certificate")
        EVALUATION = "evaluation", _("Reduced by an evaluation")

    product = models.ForeignKey(Product, models.PROTECT, related_name="versions")
    version = models.PositiveIntegerField()
    origin = models.CharField(max_length=13, choices=Origin)
    effective_at = models.DateTimeField()
    last_evaluated_on = models.DateField(null=True, blank=True)
    reference = models.CharField(max_length=200, blank=True)
    figures = models.JSONField()
    # The last process change that these values were qualified after.
    answers = models.ForeignKey(ProcessChange, models.PROTECT, null=True, related_name="+")

    owner_path = "product"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["version"]
        constraints = [
            models.UniqueConstraint(fields=["product", "version"], name="product_version_once")
        ]

    def __str__(self) -> str:
        return f"{self.product}, version {self.version}"

    @cached_property
    def values(self) -> dict[Property, DesignValue]:
        return {value.property: value for value in (DesignValue(**row) for row in self.figures)}

    @property
    def effective_on(self) -> date:
        return self.product.plant.day_of(self.effective_at)
