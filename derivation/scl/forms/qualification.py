from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from derivation.scl.assessment import Assessment, kind_of
from derivation.scl.forms.fields import FigureField, value_field
from derivation.scl.forms.products import yes_or_no
from ingrade.standards.d5456 import Choices, Distribution, Method, Property, Purpose, Topic
from ingrade.ui import figures
from ingrade.ui.forms import DayField, edition_field, text_area
from ingrade.ui.uploads import TableField

_SIDES = {"thickness": _("Thickness"), "width": _("Width"), "length": _("Length")}
_SHEAR = {"thickness": _("Shear area's width"), "width": _("Shear area's length")}
_NAMES = {
    Method.BENDING: {"width": _("Depth"), "length": _("Span")},
    Method.BENDING_FLAT: {"thickness": _("Thickness, as depth"), "length": _("Span")},
    Method.TENSION: {"length": _("Length between grips")},
    Method.COMPRESSION: {"length": _("Unsupported length")},
    Method.SHEAR_LX: _SHEAR,
    Method.SHEAR_LY: _SHEAR,
}


class SetForm(forms.Form):
    file = TableField(label=_("File"))
    purpose = forms.TypedChoiceField(
        label=_("Purpose"),
        coerce=Purpose,
        choices=[(purpose.value, purpose.label) for purpose in Purpose],
    )
    tested_on = DayField(label=_("Tested on"))
    witness = forms.CharField(label=_("Run or witnessed for the agency by"), max_length=200)

    def __init__(self, data: Any, files: Any, method: Method, si: bool, **options: Any) -> None:
        super().__init__(data, files, **options)
        if not method.has_purposes:
            del self.fields["purpose"]
        for name in method.dimensions:
            label = _NAMES.get(method, {}).get(name, _SIDES[name])
            bounds = (1, 2400) if name == "length" else (0.2, 72)
            self.fields[name] = FigureField(str(label), "length", si, bounds)
        if not method.compares:
            label = _("Conditioned at")
            self.fields["temperature"] = FigureField(str(label), "temperature", si, required=False)
            self.fields["humidity"] = forms.FloatField(
                label=_("Relative humidity (%)"), required=False, min_value=1, max_value=100
            )


class ReportForm(forms.Form):
    topic = forms.ChoiceField(label=_("Topic"), choices=[(t.value, t.label) for t in Topic])
    reference = forms.CharField(label=_("Laboratory and report number"), max_length=200)
    issued_on = DayField(label=_("Dated"))
    passed = yes_or_no(_("Result"), _("It meets the requirement"), _("It doesn't"))
    summary = text_area(_("What it found"))
    file = TableField(label=_("The report"), required=False)


class ChoicesForm(forms.Form):
    seen = edition_field()

    def __init__(self, data: Any, choices: Choices, seen: int, si: bool) -> None:
        super().__init__(data, initial={"seen": seen})
        hint = _("Empty for the size tested")
        for name, label, bounds in (
            ("reference_depth", _("Publish Fb at a depth of"), (0.5, 72)),
            ("reference_length", _("Publish Ft at a length of"), (12, 2400)),
        ):
            self.fields[name] = FigureField(
                str(label), "length", si, bounds, required=False, help_text=hint
            )
        for name, label in (
            (
                "qc_as_qualified",
                _(
                    "Where there is no matched set, QC will test specimens of the "
                    "qualification's size and moisture"
                ),
            ),
            ("planar_shear", _("The end use involves planar shear")),
        ):
            self.fields[name] = forms.BooleanField(label=label, required=False)
        self.general = list(self.fields)[1:]
        for name in self.general:
            self.fields[name].initial = getattr(choices, name)
        offered = [(d.value, d.capitalize()) for d in Distribution if d != Distribution.MEAN]
        self.strengths = [name for name in Property if not name.by_mean]
        for strength in self.strengths:
            self.fields[strength.value] = forms.ChoiceField(
                label=strength.label,
                required=False,
                choices=[("", _("The better fit")), *offered],
                initial=choices.distributions.get(strength),
            )
        self.fields["reason"] = text_area(_("Why, if you name a distribution"), required=False)

    def sections(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [
            (_("Sizes and use"), [self[name] for name in self.general]),
            (_("Distributions"), [self[name] for name in (*self.strengths, "reason")]),
        ]

    def choices(self) -> Choices:
        data = self.cleaned_data
        named = {name: Distribution(data[name]) for name in self.strengths if data[name]}
        return Choices(**{name: data[name] for name in self.general}, distributions=named)


class CertifyForm(forms.Form):
    seen = edition_field()
    reference = forms.CharField(label=_("Certificate or report number"), max_length=200)
    effective_on = DayField(label=_("In force from"))
    note = text_area(_("Note"), required=False)
    inspected = forms.BooleanField(
        label=_("I have inspected the plots of the fitted distributions (D5456 7.2.1.2)")
    )

    def __init__(self, data: Any, assessed: Assessment, si: bool, **options: Any) -> None:
        super().__init__(data, **options)
        self.general, self.names = list(self.fields)[1:], []
        for name, found in assessed.found.assignments.items():
            if found.design:
                hint = _("The tests support %s") % figures.figure(
                    found.supported, kind_of(name), si
                )
                if found.design.size:
                    hint += _(" at %s") % figures.figure(found.design.size, "length", si)
                initial = found.design.value
                field = value_field(name.label, name, si, initial=initial, help_text=hint)
                self.fields[name.value] = field
                self.names.append(name)

    def sections(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [
            (_("Values to publish"), [self[name] for name in self.names]),
            (_("Certificate"), [self[name] for name in self.general]),
        ]
