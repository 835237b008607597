from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from django.core.validators import RegexValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Editable, InPlant
from ingrade.standards import msr
from ingrade.standards.sizes import dressed_size
from qc import kinds
from qc.models.grades import Grade
from qc.models.machines import Machine

if TYPE_CHECKING:
    from qc.models.plans import PlanVersion

GAUGES = [(msr.Gauge.MIDSPAN.value, _("Midspan")), (msr.Gauge.LOAD_POINTS.value, _("Load points"))]
_CODE = RegexValidator(
    r"\A[A-Za-z0-9][A-Za-z0-9._-]*\Z", _("Use letters, digits, dots, hyphens and underscores.")
)


class Line(InPlant, Editable):
    """One product of one plant: a machine grade in one size and species, or an SCL product."""

    code = models.CharField(_("code"), max_length=50, unique=True, validators=[_CODE])
    scl_product = models.OneToOneField(
        "scl.Product", models.PROTECT, null=True, editable=False, related_name="line"
    )
    # From here to `gauge`, only for machine-graded lumber.
    machine = models.ForeignKey(Machine, models.PROTECT, null=True, related_name="lines")
    grade = models.ForeignKey(
        Grade, models.PROTECT, null=True, related_name="+", verbose_name=_("grade")
    )
    size = models.CharField(_("size"), max_length=10)
    species = models.CharField(_("species"), max_length=80)
    gauge = models.CharField(
        _("deflection is read at"), max_length=12, choices=GAUGES, default=msr.Gauge.MIDSPAN.value
    )

    # Every write raises `revision` and notes the earliest time that it touched.
    revision = models.PositiveBigIntegerField(default=0, editable=False)
    touched_from = models.DateTimeField(null=True, editable=False)
    sample_count = models.PositiveBigIntegerField(default=0, editable=False)
    # What the checks found, as of `checked_revision`.
    checked_revision = models.PositiveBigIntegerField(default=0, editable=False)
    status = models.CharField(max_length=20, default=msr.Status.UNQUALIFIED.value, editable=False)
    checked_state = models.JSONField(null=True, editable=False)

    class Meta:
        ordering = ["code"]
        constraints = [
            models.CheckConstraint(
                condition=Q(scl_product=None, machine__isnull=False, grade__isnull=False)
                | Q(scl_product__isnull=False, machine=None, grade=None),
                name="line_of_one_kind",
            )
        ]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("qc:line", args=[self.code])

    @property
    def kind(self) -> kinds.Kind:
        return kinds.named("scl" if self.scl_product_id else "machine_graded")

    @property
    def product(self) -> str:
        return self.kind.product(self)

    @property
    def grade_values(self) -> msr.Grade:
        assert self.grade, "only a machine-graded line has a grade"
        return self.grade.values

    @property
    def topic(self) -> str:
        return f"line:{self.code}"

    @property
    def pending(self) -> bool:
        return self.checked_revision != self.revision

    @property
    def state(self) -> msr.State:
        return msr.State.from_json(self.checked_state) if self.checked_state else msr.State()

    def plan_version(self) -> "PlanVersion":
        """The latest approved version or, until there is one, the latest proposed."""
        versions = sorted(self.plans.all(), key=lambda v: (v.is_approved, v.number))
        return versions[-1]

    def version_at(self, moment: datetime | None) -> "PlanVersion":
        """The plan that judges a sample of this time, or of now."""
        approved = [version for version in self.plans.all() if version.is_approved]
        if moment is None or not approved:
            return self.plan_version()
        return [approved[0], *(v for v in approved if v.approval.effective_at <= moment)][-1]

    def beam(self, span: Decimal) -> msr.Beam:
        thickness, width = dressed_size(self.size)
        return msr.Beam(Fraction(thickness), Fraction(width), Fraction(span))
