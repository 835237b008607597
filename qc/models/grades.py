from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from ingrade.facts.models import Fact
from ingrade.standards import msr

_STRENGTH = [MinValueValidator(100), MaxValueValidator(10_000)]
_STIFFNESS = [MinValueValidator(500_000), MaxValueValidator(4_000_000)]


class Grade(Fact):
    """Design values in psi. They are printed on every stamp, so every organisation sees them."""

    name = models.CharField(_("name"), max_length=40, unique=True)
    system = models.CharField(_("system"), max_length=3, choices=[("msr", "MSR"), ("mel", "MEL")])
    fb = models.PositiveIntegerField(_("Fb, bending (psi)"), validators=_STRENGTH)
    e = models.PositiveIntegerField(_("E (psi)"), validators=_STIFFNESS)
    ft = models.PositiveIntegerField(_("Ft, tension (psi)"), validators=_STRENGTH)
    fc = models.PositiveIntegerField(_("Fc, compression (psi)"), validators=_STRENGTH)
    built_in = models.BooleanField(default=False)

    off_record = models.Q(built_in=True)

    class Meta:
        ordering = ["-system", "fb", "e"]

    def __str__(self) -> str:
        return self.name

    @property
    def values(self) -> msr.Grade:
        return msr.Grade(self.name, msr.System(self.system), self.fb, self.e, self.ft, self.fc)
