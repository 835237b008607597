"""Typing in the values of a product that is already certified."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from derivation.scl.forms.fields import FigureField, value_field
from derivation.scl.models import Product
from ingrade.standards import InputError
from ingrade.standards.d5456 import DesignValue, Property
from ingrade.standards.d5456.names import STRUCTURAL_SHEAR_FACTOR
from ingrade.ui.forms import DayField, text_area

_DAILY = (Property.BENDING, Property.E, Property.TENSION)


class CertificateForm(forms.Form):
    reference = forms.CharField(label=_("Certificate or report number"), max_length=200)
    effective_on = DayField(label=_("In force from"))
    last_evaluated_on = DayField(
        label=_("Last cumulative evaluation"),
        required=False,
        help_text=_("Empty if there was none"),
    )
    reason = text_area(_("Why these replace the values in force"))
    requalified = forms.BooleanField(
        label=_("This certificate holds for the process as changed (D5456 6.1)"), required=False
    )

    def __init__(self, data: Any, product: Product, si: bool) -> None:
        super().__init__(data)
        last = product.versions.last()
        if last is None:
            del self.fields["reason"]
        if not product.open_change():
            del self.fields["requalified"]
        self.general = list(self.fields)
        self.earlier = last.values if last else {}
        for name in Property:
            for key, field in _fields(name, si).items():
                field.initial = _shown(self.earlier.get(name), key, field.initial)
                self.fields[f"{name}-{key}"] = field

    def sections(self) -> list[tuple[Any, list[forms.BoundField]]]:
        def of(*names: Property) -> list[forms.BoundField]:
            return [field for field in self if field.name.partition("-")[0] in names]

        others = [name for name in Property if name not in _DAILY and not name.sized_by]
        return [
            (_("Certificate"), [self[name] for name in self.general]),
            *((name.label, of(name)) for name in _DAILY),
            (_("Bending, flatwise, if the certificate has it"), of(Property.BENDING_FLAT)),
            (_("Other values, if the certificate has them"), of(*others)),
        ]

    def values(self) -> list[DesignValue]:
        values = []
        for name in Property:
            pairs = ((key.partition("-"), value) for key, value in self.cleaned_data.items())
            given = {key[2]: value for key, value in pairs if key[0] == name and value}
            if "value" in given:
                values.append(self._value(name, given))
        return values

    def _value(self, name: Property, given: dict[str, Any]) -> DesignValue:
        given["single_size"] = not given.pop("several_sizes", False)
        if given.pop("structural", False):
            given["factor"] = STRUCTURAL_SHEAR_FACTOR
        if "cov_basis" in given:
            given["cov_basis"] = round(given["cov_basis"] / 100, 12)
        try:
            value = DesignValue(name, **given)
        except InputError as error:
            raise InputError(str(error), field=f"{name}-{error.field}") from None
        if value.qc_size not in (None, value.unit_size) and value.ratio == 1:
            # Smaller specimens would then count at full strength, with neither the ratio nor Kd.
            message = _(
                "A ratio of 1 covers no change of size. Give the matched sets' ratio, or leave "
                "this empty and give the QC specimens' size as that tested."
            )
            raise InputError(str(message), field=f"{name}-qc_size")
        if (old := self.earlier.get(name)) and old.m == value.m:
            return replace(value, first_m=old.first_m)
        return value


def _shown(old: DesignValue | None, key: str, default: Any) -> Any:
    if old is None:
        return default
    special = {
        "several_sizes": not old.single_size,
        "structural": old.factor == STRUCTURAL_SHEAR_FACTOR,
        "cov_basis": old.cov_basis and round(100 * old.cov_basis, 10),
    }
    return special[key] if key in special else getattr(old, key)


def _fields(name: Property, si: bool) -> dict[str, forms.Field]:
    daily, fields = name in _DAILY, dict[str, forms.Field]()
    label = name.symbol if daily or name.sized_by else name.label
    fields["value"] = value_field(label, name, si, required=daily)
    bending = name.sized_by == "depth"

    def size(label: Any, required: bool = False, **options: Any) -> FigureField:
        bounds = (0.5, 72) if bending else (12, 2400)
        return FigureField(
            label, "length", si, options.pop("bounds", bounds), required=required, **options
        )

    if name.sized_by:
        fields["size"] = size(_("At a depth of") if bending else _("At a length of"), daily)
        hint = _("8 for an exponent of 1/4") if bending else _("8 for an exponent of 1/8")
        fields["m"] = forms.FloatField(label="m", required=daily, max_value=200, help_text=hint)
    if name.sized_by and daily:
        fields["cov_basis"] = forms.FloatField(label=_("COV basis (%)"), min_value=1, max_value=60)
        fields["unit_size"] = size(_("Depth tested") if bending else _("Gauge length tested"), True)
    if daily:
        fields["ratio"] = forms.FloatField(
            label=_("Ratio for QC results"),
            initial=1.0,
            min_value=0.3,
            max_value=2,
            help_text=_("Qualification mean / QC mean"),
        )
    if name.sized_by and daily:
        fields["qc_size"] = size(
            _("QC set's depth") if bending else _("QC set's gauge length"),
            help_text=_("Only if the ratio covers a change of size"),
        )
        fields["several_sizes"] = forms.BooleanField(
            label=_("m is from several sizes"), required=False
        )
    if name == Property.BENDING:
        fields["largest_size"] = size(_("Greatest depth tested"))
        fields["largest_span"] = size(_("Its span"), bounds=(12, 2400))
        fields["largest_thickness"] = size(_("Thickest tested"))
    if name == Property.TENSION:
        fields["largest_area"] = forms.FloatField(
            label=_("Largest cross section tested (in.²)"),
            required=False,
            min_value=0.5,
            max_value=500,
        )
    if name == Property.SHEAR_LY:
        fields["structural"] = forms.BooleanField(
            label=_("L-Y shear is from the structural-size test"), required=False
        )
    return fields
