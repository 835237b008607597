from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Plant
from ingrade.standards.d5456 import ProductType
from ingrade.ui.forms import DayField, text_area


def yes_or_no(label: Any, yes: Any, no: Any) -> forms.TypedChoiceField:
    """With no default, so that nobody answers by leaving it."""
    return forms.TypedChoiceField(
        label=label,
        choices=[("yes", yes), ("no", no)],
        coerce="yes".__eq__,
        widget=forms.RadioSelect,
    )


class ProductForm(forms.Form):
    plant = forms.ModelChoiceField(
        Plant.objects.none(),
        label=_("Plant"),
        empty_label=None,
        help_text=_("A product made in two plants is qualified in each (D5456 1.5)."),
    )
    name = forms.CharField(label=_("Name"), max_length=120, help_text=_("Such as 2.0E LVL"))
    kind = forms.ChoiceField(
        label=_("Type"), choices=[(kind.value, f"{kind}: {kind.label}") for kind in ProductType]
    )
    new_since = DayField(
        label=_("New production since"),
        required=False,
        help_text=_(
            "Leave it empty for an established product. New production is tested more often, "
            "and first evaluated within six months."
        ),
    )


class ProcessChangeForm(forms.Form):
    changed_on = DayField(label=_("Changed on"))
    description = text_area(_("What changed"))
    lowers_properties = yes_or_no(
        _("Do the QC tests show lower mechanical properties since?"),
        _("Yes: the product needs a new qualification (D5456 6.1)"),
        _("No"),
    )


class ReasonForm(forms.Form):
    reason = text_area(_("Reason"))
