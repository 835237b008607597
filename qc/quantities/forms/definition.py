from dataclasses import fields
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Plant, User
from ingrade.standards import InputError, charts
from ingrade.ui.forms import edition_field
from qc.models import Line
from qc.permissions import MANAGE
from qc.quantities.models import KINDS, Quantity
from qc.quantities.values import number_of, read_typed

RULES = {
    int(charts.WESTERN_ELECTRIC): _("Western Electric: the limits and three run rules"),
    int(charts.NELSON): _("Nelson: the limits and seven run rules"),
    int(charts.Rule.BEYOND_LIMITS): _("The limits only"),
}


def _suggesting(name: str) -> forms.TextInput:
    return forms.TextInput({"list": name, "autocomplete": "off"})


def _limit(label: Any) -> forms.CharField:
    widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})
    return forms.CharField(label=label, required=False, max_length=40, widget=widget)


class QuantityForm(forms.Form):
    plant = forms.ModelChoiceField(Plant.objects.none(), label=_("Plant"), empty_label=None)
    line = forms.ModelChoiceField(
        Line.objects.none(), label=_("Line"), required=False, empty_label=_("The whole plant")
    )
    name = forms.CharField(label=_("Name"), max_length=80, widget=_suggesting("names"))
    unit = forms.CharField(
        label=_("Unit"), max_length=20, required=False, widget=_suggesting("units")
    )
    kind = forms.TypedChoiceField(label=_("Chart"), choices=list(KINDS.items()), coerce=charts.Kind)
    size = forms.IntegerField(
        label=_("Values in a measurement"),
        initial=5,
        help_text=_("On a p chart, the pieces usually checked"),
    )
    lower = _limit(_("Lower specification limit"))
    upper = _limit(_("Upper specification limit"))

    rules = forms.TypedChoiceField(label=_("Rules"), choices=list(RULES.items()), coerce=int)
    sigmas = forms.FloatField(label=_("Control limits, in sigmas"))
    weight = forms.FloatField(label=_("EWMA weight"))
    k = forms.FloatField(label=_("CUSUM allowance k"), help_text=_("In standard errors"))
    h = forms.FloatField(label=_("CUSUM limit h"), help_text=_("In standard errors"))
    head_start = forms.FloatField(label=_("CUSUM head start"), help_text=_("In standard errors"))
    seen = edition_field()

    _CONSTANTS = ("rules", "sigmas", "weight", "k", "h", "head_start")

    def __init__(self, data: Any, user: User, quantity: Quantity | None = None) -> None:
        design = quantity.design if quantity else charts.Design(charts.Kind.MEAN_RANGE)
        initial = design.as_json() | {"rules": int(design.rules)}
        plants = MANAGE.plants(user)
        if quantity:
            plants = plants.filter(pk=quantity.plant_id)
            initial |= {name: getattr(quantity, name) for name in ("name", "unit", "size", "line")}
            initial |= {"lower": _text(quantity.lower), "upper": _text(quantity.upper)}
            initial["seen"] = quantity.edition
        super().__init__(data, initial=initial)
        self.quantity = quantity or Quantity()
        for name, choices in (("plant", plants), ("line", Line.objects.filter(plant__in=plants))):
            field = self.fields[name]
            assert isinstance(field, forms.ModelChoiceField)
            field.queryset = choices

    def basics(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if field.name not in self._CONSTANTS]

    def constants(self) -> list[forms.BoundField]:
        return [self[name] for name in self._CONSTANTS]

    def has_faulty_constant(self) -> bool:
        return any(name in self.errors for name in self._CONSTANTS)

    def clean(self) -> None:
        values = self.cleaned_data
        for name in ("lower", "upper"):
            try:
                reading = read_typed(values.get(name, ""), values.get("unit", ""))
                values[name] = number_of(reading, values.get("unit", "")) if reading else None
            except InputError as error:
                self.add_error(name, str(error))

    def filled(self) -> Quantity:
        values: dict[str, Any] = self.cleaned_data | {
            "rules": charts.Rule(self.cleaned_data["rules"])
        }
        design = charts.Design(
            **{field.name: values[field.name] for field in fields(charts.Design)}
        )
        self.quantity.constants = design.as_json()
        for name in ("plant", "line", "name", "unit", "size", "lower", "upper"):
            setattr(self.quantity, name, values[name])
        return self.quantity


def _text(limit: float | None) -> str:
    """Every digit, so that saving the form again leaves the limit as it is."""
    return "" if limit is None else f"{Decimal(repr(limit)).normalize():f}"
