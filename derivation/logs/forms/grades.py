from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from derivation.forms.live import LiveForm, MeasureField
from derivation.logs import wording
from derivation.logs.designs import Design
from derivation.logs.models import Species
from ingrade.standards import InputError
from ingrade.standards.d3957 import KerfMethod
from ingrade.standards.d3957.profiles import SHAPES, parse_corners
from ingrade.standards.units import from_base
from ingrade.ui import figures
from ingrade.ui.forms import DayField, text_area

_SIZES = ("diameter", "width", "height", "points")
_KERF = ("kerf_count", "kerf_width", "kerf_depth", "kerf_method")


class RatioField(MeasureField):
    """Typed in percent, and given as a fraction."""

    def __init__(self, label: StrOrPromise, **options: Any) -> None:
        super().__init__("percent", label, **options)

    def to_python(self, value: Any) -> float | None:
        if (percent := super().to_python(value)) is not None and not 1 <= percent <= 100:
            raise ValidationError(_("Give a percentage from 1 to 100, such as 61."))
        return percent and percent / 100

    def prepare_value(self, value: Any) -> Any:
        return f"{100 * value:g}" if isinstance(value, int | float) else value


class GradeForm(LiveForm):
    KNOTS: tuple[str, ...]

    species = forms.ModelChoiceField(
        Species.objects.none(),
        label=_("Species"),
        required=False,
        empty_label=_("None: only the limits"),
        error_messages={"invalid_choice": _("Its values were corrected. Open the page again.")},
    )
    basis = forms.ChoiceField(
        label=_("Start from"),
        choices=[("ratio", _("A wanted strength ratio")), ("knots", _("The largest knots"))],
        initial="ratio",
    )
    ratio = RatioField(_("Bending ratio"), initial=0.61)
    slope = MeasureField(
        "number", _("Slope of grain, 1 in"), required=False, help_text=_("Empty: to suit")
    )
    name = forms.CharField(label=_("Name of the grade"), max_length=60, required=False)

    def __init__(self, data: Any, *, may_save: bool, **options: Any) -> None:
        super().__init__(data, **options)
        self.may_save = may_save

    def unused(self) -> set[str]:
        names = {"ratio"} if self.data.get("basis") == "knots" else set(self.KNOTS)
        return names if self.may_save else names | {"name"}

    def fill(self, values: Mapping[str, Any]) -> None:
        has_knots = any(name in values for name in self.KNOTS)
        super().fill({"basis": "knots" if has_knots else "ratio", **values})

    def design(self) -> Design:
        given = self.cleaned_data.items()
        return {k: v for k, v in given if v is not None and k not in ("species", "basis", "name")}


class BeamForm(GradeForm):
    KNOTS = ("knot",)

    diameter = MeasureField("length", _("Diameter"), initial=8)
    flat = MeasureField(
        "length", _("Depth of the flat"), required=False, help_text=_("Empty: 0.3R")
    )
    knot = MeasureField("length", _("Largest knot"), initial=2.5)
    fc_as_table_2 = forms.BooleanField(
        label=_("Fc as in Table 2, without the 0.90 of X1.2"), required=False
    )

    groups = (
        (_("Section"), ("species", "diameter", "flat")),
        (_("Limits"), ("basis", "ratio", "knot", "slope", "fc_as_table_2")),
        (_("To save it"), ("name",)),
    )


class WallForm(GradeForm):
    KNOTS = ("narrow_knot", "wide_knot")

    shape = forms.ChoiceField(label=_("Profile"), choices=wording.SHAPES.items(), initial="round")
    diameter = MeasureField("length", _("Diameter"), initial=8, required=False)
    width = MeasureField("length", _("Width"), initial=7)
    height = MeasureField("length", _("Height"), initial=6)
    points = text_area(
        _("Corners"),
        initial=[(0, 0), (6, 0), (7, 2), (7, 6), (6, 8), (0, 8)],
        help_text=_("In order around the log, each as across,up"),
    )
    narrow_knot = MeasureField("length", _("Narrow-face knot"), initial=2)
    wide_knot = MeasureField("length", _("Wide-face knot"), initial=2.5)
    kerf_faces = forms.ChoiceField(
        label=_("Cut into"),
        choices=[
            ("", _("No face")),
            *((face.value, label) for face, label in wording.FACES.items()),
            ("top bottom", _("Top and bottom")),
            ("left right", _("Left and right")),
        ],
        required=False,
    )
    kerf_count = forms.IntegerField(label=_("Kerfs a face"), min_value=1, max_value=6, initial=1)
    kerf_width = MeasureField("length", _("Width of each"), initial=0.5)
    kerf_depth = MeasureField("length", _("Depth"), initial=1, help_text=_("Into the rectangle"))
    kerf_method = forms.ChoiceField(
        label=_("Allow for them"),
        choices=[
            (KerfMethod.WIDTH, _("By their width (3.2.4.1)")),
            (KerfMethod.DISPLACEMENT, _("By their displacement (3.2.4.2)")),
        ],
        initial=KerfMethod.WIDTH,
    )

    groups = (
        (_("Section"), ("species", "shape", *_SIZES)),
        (_("Limits"), ("basis", "ratio", *KNOTS, "slope")),
        (_("Saw kerfs"), ("kerf_faces", *_KERF)),
        (_("To save it"), ("name",)),
    )

    def __init__(self, data: Any, **options: Any) -> None:
        super().__init__(data, **options)
        self.fields["points"].label = _("Corners (%s)") % figures.unit_label("length", self.si)
        self.per_inch = from_base(1, figures.unit_of("length", self.si))

    def unused(self) -> set[str]:
        sizes = set(_SIZES) - set(SHAPES.get(self.data.get("shape", ""), ()))
        return super().unused() | sizes | (set() if self.data.get("kerf_faces") else set(_KERF))

    def fill(self, values: Mapping[str, Any]) -> None:
        corners = values.get("points", self.fields["points"].initial)
        text = "  ".join(",".join(f"{v * self.per_inch:.10g}" for v in xy) for xy in corners)
        # A D-shape with no diameter has a half circle, which the default must not replace.
        own = {"diameter": None} if values.get("shape") == "d-shaped" else {}
        super().fill({**own, **values, "points": text})

    def clean_points(self) -> list[tuple[float, float]]:
        try:
            corners = parse_corners(self.cleaned_data["points"])
        except InputError as error:
            raise ValidationError(str(error)) from None
        return [(round(x / self.per_inch, 9), round(y / self.per_inch, 9)) for x, y in corners]


class ApprovalForm(forms.Form):
    effective_on = DayField(label=_("In force from"))
    note = text_area(_("Note"), required=False)


class WithdrawalForm(forms.Form):
    reason = text_area(_("Why is it withdrawn?"))
