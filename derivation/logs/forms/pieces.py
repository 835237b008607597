from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from derivation.forms.live import LiveForm, MeasureField
from derivation.logs.families import families, family_name
from derivation.logs.models import LogGrade
from derivation.logs.wording import FACES
from ingrade.accounts.models import User
from ingrade.standards import d3957

_OF_BEAM = ("diameter", "flat", "knot")
_OF_WALL = (*(face.value for face in FACES), "over_kerf")


class PieceForm(LiveForm):
    """A blank is never taken for a sound face: the verdict waits for every measurement."""

    family = forms.ChoiceField(label=_("Section and species"))
    slope = MeasureField("number", _("Slope of grain, 1 in"), required=False)
    diameter = MeasureField("length", _("Diameter"), required=False)
    flat = MeasureField("length", _("Depth of the flat"), required=False)
    knot = MeasureField("length", _("Knot"), required=False)
    top, bottom, left, right = (MeasureField("length", f, required=False) for f in FACES.values())
    over_kerf = MeasureField("length", _("Taking in a kerf"), required=False)

    groups = (
        (_("The piece"), ("family", "diameter", "flat", "slope")),
        (_("Its largest knots, or 0"), ("knot", *_OF_WALL)),
    )

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data, si=user.si)
        self.families = families(user)
        field = self.fields["family"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(key, family_name(own, user.si)) for key, own in self.families.items()]

    @property
    def grades(self) -> list[LogGrade]:
        return self.families.get(self.data.get("family", ""), [])

    def unused(self) -> set[str]:
        rules = self.grades[0].rules if self.grades else None
        if isinstance(rules, d3957.WallGrade):
            return {*_OF_BEAM} if rules.kerfs else {*_OF_BEAM, "over_kerf"}
        return {*_OF_WALL}

    def piece(self) -> d3957.BeamPiece | d3957.WallPiece | None:
        given = self.cleaned_data
        if any(given[name] is None for name in self.fields.keys() - self.unused()):
            return None
        if self.grades[0].kind == LogGrade.Kind.BEAM:
            return d3957.BeamPiece(*(given[name] for name in (*_OF_BEAM, "slope")))
        knots = {face: given[face] for face in FACES}
        return d3957.WallPiece(knots, given["slope"], given["over_kerf"] or 0)
