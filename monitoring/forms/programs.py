from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from derivation.models import DataSet, Derivation
from ingrade.accounts.models import Organisation, User
from ingrade.standards.d1990.names import PROPERTIES
from ingrade.ui.forms import DayField, edition_field, text_area
from monitoring.actions.programs import TERMS
from monitoring.forms.fields import (
    GRADES,
    SIZES,
    Grouped,
    TestsForm,
    ValuesForm,
    count_field,
    offer,
    ticks,
)
from monitoring.models import Program
from monitoring.permissions import DECIDE


class TermsForm(Grouped):
    production = forms.FloatField(
        label=_("Annual production, MMbf"),
        required=False,
        help_text=_("Above 1,000, a destructive round is due at least every five years"),
    )
    approved_on = DayField(
        label=_("The authority's last approval"),
        required=False,
        help_text=_("The review interval runs from this day"),
    )
    interval_years = count_field(_("Review interval, years"), initial=5)
    pieces = count_field(_("Pieces planned for a cell"), _("By default, as in the baseline"))
    mills = count_field(_("Mills planned"))
    objectives = text_area(_("Objectives"), required=False)
    sampling_plan = text_area(_("Sampling plan"), required=False)
    test_methods = text_area(_("Test methods"), required=False)
    two_sided = forms.BooleanField(
        label=_("Let the two-sided p-value decide"),
        required=False,
        help_text=_("One-sided is the default. The choice is fixed by the first round."),
    )

    groups = {
        "figures": ("production", "approved_on", "interval_years", "pieces", "mills"),
        "texts": ("objectives", "sampling_plan", "test_methods", "two_sided"),
    }

    def terms(self) -> dict[str, Any]:
        """A blank leaves a figure that must have a value as it is."""
        given = {name: self.cleaned_data[name] for name in TERMS if name in self.fields}
        nullable = ("production", "approved_on", "mills")
        return {k: value for k, value in given.items() if value is not None or k in nullable}


class NewProgramForm(TermsForm, TestsForm, ValuesForm):
    agency = forms.ModelChoiceField(
        Organisation.objects.none(), label=_("Agency"), empty_label=None
    )
    species = forms.CharField(label=_("Species or group"), max_length=120)
    grade = forms.ChoiceField(label=_("Grade"), choices=GRADES, initial="No.2")
    size = forms.ChoiceField(label=_("Size"), choices=SIZES, initial="2x4")
    properties = ticks(_("Properties"), [(p, p.upper()) for p in PROPERTIES], initial=["mor"])
    stored = forms.ChoiceField(label=_("Or tests that are stored here"), required=False)
    source = forms.CharField(label=_("Where they are published"), required=False, max_length=400)

    groups = TermsForm.groups | {
        "cell": ("agency", "species", "grade", "size"),
        "tests": ("span", "test_method", "loading", "meter"),
        "values": ("fb", "ft", "fc", "e", "stated_for", "source"),
    }

    def __init__(self, data: Any, files: Any, user: User) -> None:
        super().__init__(data, files)
        self.si, self.agencies = user.si, DECIDE.organisations(user)
        self.label_values()
        self.fields["file"].label = _("Baseline file")
        if len(self.agencies) == 1:
            del self.fields["agency"]
        else:
            self.fields["agency"].queryset = self.agencies  # type: ignore[attr-defined]
        derivations = Derivation.objects.visible_to(user).filter(withdrawal=None)
        self.sources: dict[str, Derivation | DataSet] = {
            f"derivation-{d.pk}": d for d in derivations.filter(publication__isnull=False)
        }
        data_sets = DataSet.objects.visible_to(user).current().order_by("-pk")[:200]
        self.sources |= {f"data-set-{data_set.pk}": data_set for data_set in data_sets}
        offer_sources(self, self.sources)

    def clean(self) -> None:
        given = self.cleaned_data
        if "file" not in self.errors and bool(given.get("file")) == bool(given.get("stored")):
            self.add_error("file", _("Give one baseline: a file, or tests that are stored here."))

    def cells(self) -> list[str]:
        given = self.cleaned_data
        return [f"{given['grade']} {given['size']} {name}" for name in given["properties"]]


def offer_sources(form: forms.Form, sources: Any) -> None:
    field = form.fields["stored"]
    assert isinstance(field, forms.ChoiceField)
    kinds = {Derivation: _("Derivation"), DataSet: _("Data set")}
    field.choices = [("", ""), *((k, f"{kinds[type(s)]}: {s}") for k, s in sources.items())]
    if not sources:
        del form.fields["stored"]


class AmendForm(TermsForm):
    cells = ticks(_("Monitored cells"), help_text=_("Any cell that the baseline has"))
    step_2_months = count_field(_("Months allowed for step 2"))
    evaluation_months = count_field(_("Months for an evaluation"))
    reassessment_months = count_field(_("Months for a reassessment"))
    edition = edition_field()

    groups = TermsForm.groups | {
        "months": ("step_2_months", "evaluation_months", "reassessment_months")
    }

    def __init__(self, data: Any, program: Program) -> None:
        super().__init__(data, initial={k: getattr(program, k) for k in (*TERMS, "edition")})
        offer(self.fields["cells"], [*program.cells, *program.baselines.latest("pk").matrix])
        self.fields["pieces"].help_text = ""


class StateValuesForm(ValuesForm):
    grade = forms.ChoiceField(label=_("Grade"), choices=GRADES)
    size = forms.ChoiceField(label=_("Size"), choices=SIZES)
    source = forms.CharField(label=_("Where they are published"), max_length=400)

    field_order = ["grade", "size"]

    def __init__(self, data: Any, program: Program, user: User) -> None:
        grade, size, _name = program.targets[0]
        super().__init__(data, initial={"grade": grade.value, "size": size})
        self.si = user.si
        self.label_values()
