from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from ingrade.desk.board import Board, Filter
from ingrade.desk.rows import SOURCES, Concern


class FilterForm(forms.Form):
    """It offers only what the board holds, so a choice can't reveal anyone else's plant."""

    company = forms.TypedChoiceField(label=_("Company"), required=False, coerce=int)
    plant = forms.TypedChoiceField(label=_("Plant"), required=False, coerce=int)
    kind = forms.ChoiceField(label=_("Kind"), required=False)
    grade = forms.ChoiceField(label=_("Grade"), required=False)
    show = forms.ChoiceField(choices=Concern.choices, required=False, widget=forms.HiddenInput)

    def __init__(self, query: QueryDict, board: Board) -> None:
        super().__init__(query)
        plants = board.plants.values()
        companies = {plant.organisation_id: plant.organisation.name for plant in plants}
        kinds = {row.kind for row in board.all}
        offered: dict[str, list[tuple[Any, Any]]] = {
            "company": sorted(companies.items(), key=lambda choice: choice[1]),
            "plant": [(plant.pk, plant.name) for plant in plants],
            "kind": [k for source in SOURCES.values() for k in source.kinds if k[0] in kinds],
            "grade": [(grade, grade) for grade in sorted({row.grade for row in board.all} - {""})],
        }
        # Drawn by the template: Django's widget renders a template for each of 200 options.
        self.menus = []
        for name, choices in offered.items():
            field = self.fields[name]
            assert isinstance(field, forms.ChoiceField)
            field.choices = choices
            options = [(str(value), label) for value, label in choices]
            if len(options) > 1 or query.get(name):
                self.menus.append((name, field.label, options, query.get(name, "")))

    def chosen(self) -> Filter:
        """A choice that isn't offered is left out, and the page says so."""
        self.is_valid()
        return Filter(**{name: value for name, value in self.cleaned_data.items() if value})
