from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from derivation.forms.live import LiveForm, MeasureField
from derivation.logs.forms.grades import RatioField
from derivation.logs.models import FIGURES
from ingrade.accounts.models import Organisation
from ingrade.standards.d245 import Seasoning
from ingrade.ui.forms import text_area


class SpeciesForm(LiveForm):
    agency = forms.ModelChoiceField(
        Organisation.objects.none(), label=_("Agency"), empty_label=None
    )
    name = forms.CharField(label=_("Species or group"), max_length=80)
    source = forms.CharField(
        label=_("Source"),
        max_length=200,
        help_text=_("Such as a table of D2555, or your own tests"),
    )
    hardwood = forms.BooleanField(label=_("It is a hardwood"), required=False)
    bending = MeasureField("stress", _("Bending, mean"))
    bending_sd = MeasureField("stress", _("Standard deviation"))
    compression = MeasureField("stress", _("Compression, mean"))
    compression_sd = MeasureField("stress", _("Standard deviation"))
    shear = MeasureField("stress", _("Shear, mean"))
    shear_sd = MeasureField("stress", _("Standard deviation"))
    bearing = MeasureField("stress", _("Compression across the grain, mean"))
    e = MeasureField("moe", _("E, mean"))
    reason = text_area(_("Why is it corrected?"))

    groups = (
        (_("Species"), ("agency", "name", "source", "hardwood", "reason")),
        (_("Small clear specimens, green"), FIGURES),
    )

    def __init__(self, data: Any, *, is_correction: bool, **options: Any) -> None:
        super().__init__(data, **options)
        self.is_correction = is_correction

    def unused(self) -> set[str]:
        return {"agency"} if self.is_correction else {"reason"}


class SawnForm(LiveForm):
    """A rectangular piece of one species."""

    ratio = RatioField(_("Bending"), initial=0.61)
    compression_ratio = RatioField(_("Compression"), required=False, help_text=_("Empty: the same"))
    shear_ratio = RatioField(_("Shear"), initial=0.5, help_text=_("50 allows any split"))
    depth = MeasureField("length", _("Depth"), initial=6)
    seasoning = forms.ChoiceField(
        label=_("Seasoning"),
        choices=[
            (Seasoning.GREEN, _("None: green or wet")),
            (Seasoning.DRY, _("Dry: 1.10 on Fc, 1.50 on Fc-perp")),
        ],
        initial=Seasoning.GREEN,
    )

    groups = (
        (_("Strength ratios"), ("ratio", "compression_ratio", "shear_ratio")),
        (_("A sawn piece"), ("depth", "seasoning")),
    )
