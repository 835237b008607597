from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ingrade.standards import d1990
from ingrade.ui.uploads import TableField

# The page waits for the simulation. `ingrade plan` takes larger samples.
_MOST_PIECES = 2000


def _count(label: StrOrPromise, **options: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=1, max_value=_MOST_PIECES, **options)


def _percent(label: StrOrPromise, least: float, most: float) -> forms.FloatField:
    return forms.FloatField(label=label, min_value=least, max_value=most)


class PlannerForm(forms.Form):
    mills = _count(_("Mills"))
    pieces = _count(_("Pieces from each mill"))
    cov = _percent(_("Coefficient of variation, %"), 1, 100)
    icc = forms.FloatField(label=_("Within-mill correlation"), min_value=0, max_value=0.99)
    drop = _percent(_("Drop to be found, %"), 0, 90)
    power = _percent(_("Wanted power, %"), 50, 99.9)
    baseline_mills = _count(_("Mills in the baseline"), required=False, help_text=_("Or as many"))
    baseline_pieces = _count(_("Pieces from each of those"), required=False)
    two_sided = forms.BooleanField(label=_("Two-sided test"), required=False)

    usual = {"mills": 36, "pieces": 10, "cov": 30, "icc": 0.1, "drop": 5, "power": 80}

    def clean(self) -> None:
        if self.errors:
            return
        given = self.cleaned_data
        mills, pieces = (given[f"baseline_{name}"] or given[name] for name in ("mills", "pieces"))
        if max(given["mills"] * given["pieces"], mills * pieces) > _MOST_PIECES:
            message = _("This page takes samples of up to 2,000 pieces; `ingrade plan` takes more.")
            raise forms.ValidationError(message)

    def design(self) -> d1990.SamplingDesign:
        given = {name: value for name, value in self.cleaned_data.items() if name != "power"}
        return d1990.SamplingDesign(**given | {name: given[name] / 100 for name in ("cov", "drop")})


class DrawForm(forms.Form):
    file = TableField(
        label=_("List of mills"),
        help_text=_("One row a mill, with the columns mill, region and production"),
    )
    mills = _count(_("Mills to draw"))
    pieces = _count(_("Pieces from each mill"))
    seed = forms.IntegerField(
        label=_("Seed"),
        min_value=0,
        max_value=2**31,
        help_text=_("The same list and seed always give the same mills"),
    )
    kind = forms.ChoiceField(label=_("Format"), choices=[("pdf", "PDF"), ("xlsx", "XLSX")])
