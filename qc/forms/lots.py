from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ingrade.ui.forms import PlantTimeField, edition_field, text_area
from qc.models import Disposition, Lot

_EXAMPLE = _("2026-01-05 14:30, or 14:30 for today")


class LotTimesForm(forms.Form):
    started_at = PlantTimeField(label=_("Production started"), help_text=_EXAMPLE)
    ended_at = PlantTimeField(label=_("Production ended"), help_text=_EXAMPLE)


class LotForm(LotTimesForm):
    number = forms.CharField(label=_("Lot number"), max_length=60)
    field_order = ["number"]


class LotCorrectionForm(LotForm):
    reason = text_area(_("Reason"))
    seen = edition_field()


class DispositionForm(forms.Form):
    outcome = forms.TypedChoiceField(choices=Disposition.Outcome, coerce=Disposition.Outcome)
    note = forms.CharField(
        label=_("Note"),
        required=False,
        max_length=4000,
        help_text=_("Needed to regrade or reject: the new grade, or what became of the lumber"),
    )

    def __init__(self, data: Any, lots: Any) -> None:
        super().__init__(data)
        self.fields["lots"] = forms.ModelMultipleChoiceField[Lot](
            lots, error_messages={"required": _("Choose at least one lot.")}
        )


class ShipmentForm(forms.Form):
    reference = forms.CharField(label=_("Customer or bill of lading"), max_length=200)
    at = PlantTimeField(label=_("Shipped at"), required=False, help_text=_("Now, if empty"))
    has_left = forms.BooleanField(
        label=_("It has already left the plant"),
        required=False,
        help_text=_("Records the shipment although the lot is not clear, and tells the agency."),
    )
