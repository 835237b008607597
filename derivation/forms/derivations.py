from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from derivation.actions.derivations import start_derivation
from derivation.display import records
from derivation.display.columns import label_of
from derivation.forms.fields import MeasureField, use_units
from derivation.models import DataSet, Derivation
from derivation.permissions import DERIVE
from derivation.published import histories, history_of
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import User
from ingrade.standards import InputError, d1990
from ingrade.standards.d1990.names import PROPERTIES
from ingrade.ui.forms import text_area

# The values of a group that was published elsewhere: the two grades that the grade model needs.
_GROUP_FIELDS = {
    f"group_{prefix}_{name}": (grade, name)
    for prefix, grade in (("ss", d1990.Grade.SS), ("no2", d1990.Grade.NO_2))
    for name in (*PROPERTIES, "median")
}


class _DataSetsField(forms.ModelMultipleChoiceField[DataSet]):
    def label_from_instance(self, obj: DataSet) -> str:
        held = ", ".join(map(label_of, obj.properties))
        parts = {"name": obj, "n": f"{obj.piece_count:,}", "held": held}
        return gettext("%(name)s (%(n)s pieces: %(held)s)") % parts


class _GroupField(forms.ModelChoiceField[Derivation]):
    def label_from_instance(self, obj: Derivation) -> str:
        return f"{obj.species}: {obj}, {obj.publication.effective_on}"


class DerivationForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=120)
    species = forms.CharField(
        label=_("Species or group"),
        max_length=120,
        help_text=_("The name that the values are published under. They replace its earlier ones."),
    )
    data_sets = _DataSetsField(
        None,
        label=_("Data sets"),
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Pieces of more than one species are grouped (D1990 section 10)."),
        error_messages={"invalid_choice": _("A data set was corrected or voided meanwhile.")},
    )
    note = text_area(
        _("Sampling and test methods"), required=False, help_text=_("This goes in the report.")
    )

    gqi_method = forms.ChoiceField(label=_("GQI factor"), choices=records.GQI_METHODS)
    temperature_model = forms.ChoiceField(
        label=_("MOE for temperature"), choices=records.TEMPERATURE_MODELS
    )
    moisture_model = forms.ChoiceField(label=_("MOE for moisture"), choices=records.MOISTURE_MODELS)
    normalize = forms.BooleanField(
        label=_("Normalize the moisture model to each species (A1.2.1)"), required=False
    )
    no1_as_no2 = forms.BooleanField(
        label=_("Give an untested No.1 the values of No.2 (Note 17)"), required=False
    )
    meter_a = forms.FloatField(label=_("Meter coefficient a"), required=False)
    meter_b = forms.FloatField(label=_("Meter coefficient b"), required=False)

    joins = _GroupField(
        None,
        label=_("The group, if it was published here"),
        required=False,
        error_messages={"invalid_choice": _("Choose the newest published values of a group.")},
    )
    added_species = forms.CharField(
        label=_("The species that joins"),
        max_length=120,
        required=False,
        help_text=_("Needed if the data sets hold the group's own pieces too."),
    )

    def __init__(self, data: Any, user: User, **options: Any) -> None:
        super().__init__(data, **options)
        own = {"organisation__in": DERIVE.organisations(user)}
        fields: dict[str, Any] = self.fields
        fields["data_sets"].queryset = DataSet.objects.current().filter(**own).order_by("-pk")
        newest = [history.newest.pk for history in histories(Derivation.objects.filter(**own))]
        groups = Derivation.objects.filter(pk__in=newest)
        fields["joins"].queryset = groups.select_related("publication").order_by("species")
        for field, (grade, name) in _GROUP_FIELDS.items():
            what = {"moe": gettext("mean MOE"), "median": gettext("median MOE")}.get(name)
            measures = "moe" if what else name
            fields[field] = MeasureField(measures, label=f"{grade} {what or label_of(name)}")
        use_units(self, user.si)

    def group_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in _GROUP_FIELDS]

    def has_group(self) -> bool:
        return any(self[name].value() for name in ("joins", "added_species", *_GROUP_FIELDS))

    def start(self, actor: Actor) -> Derivation:
        given = self.cleaned_data
        named = {name: given[name] for name in ("name", "species", "note", "joins")}
        agency = given["data_sets"][0].organisation
        return start_derivation(actor, agency, given["data_sets"], self._options(), **named)

    def _options(self) -> d1990.DerivationOptions:
        given = self.cleaned_data
        a, b = given["meter_a"], given["meter_b"]
        if (a is None) != (b is None):
            raise InputError(gettext("Give both a and b, or neither."), field="meter_a")
        adjustments = d1990.Adjustments(
            meter=None if a is None else d1990.Meter(coefficients=(a, b)),
            temperature_model=d1990.TemperatureModel(given["temperature_model"]),
            moisture_model=d1990.MoistureModel(given["moisture_model"]),
        )
        gqi = d1990.GqiMethod(given["gqi_method"])
        return d1990.DerivationOptions(
            adjustments, gqi, given["normalize"], given["no1_as_no2"], self._group()
        )

    def _group(self) -> d1990.ExistingGroup | None:
        given, added = self.cleaned_data, self.cleaned_data["added_species"]
        values: dict[str, dict[str, float]] = {}
        for field, (grade, name) in _GROUP_FIELDS.items():
            if given[field]:
                values.setdefault(grade, {})[name] = given[field]
        if given["joins"] and values:
            raise InputError(gettext("Choose a group or type its values, not both."), field="joins")
        if given["joins"]:
            found: d1990.Derivation = given["joins"].result.found
            return found.as_group(added)
        if added and not values:
            raise InputError(gettext("Choose the group, or type its values."), field="joins")
        medians = {grade: own.pop("median") for grade, own in values.items() if "median" in own}
        if set(medians) != {grade for grade, own in values.items() if "moe" in own}:
            cause = gettext("Give a grade's mean and median MOE together (D1990 10.2.2).")
            raise InputError(cause, field="group_ss_median")
        return d1990.ExistingGroup(values, medians, added) if values else None


def as_before(derivation: Derivation) -> dict[str, Any]:
    """The form's initial values for running a derivation again, on its data as they are now."""
    options = derivation.derivation_options
    how, group = options.adjustments, options.existing_group
    a, b = (how.meter.coefficients if how.meter else None) or (None, None)
    initial = {name: getattr(derivation, name) for name in ("name", "species", "note")}
    initial |= {name: getattr(options, name) for name in ("gqi_method", "normalize", "no1_as_no2")}
    initial |= {name: getattr(how, name) for name in ("temperature_model", "moisture_model")}
    initial |= {"meter_a": a, "meter_b": b, "added_species": group.added_species if group else ""}
    initial["data_sets"] = [data_set.latest().pk for data_set in derivation.data_sets.all()]
    if joined := derivation.joins:
        history = history_of(joined.organisation, joined.species)
        initial["joins"] = history.newest if history else None
    elif group:
        for field, (grade, name) in _GROUP_FIELDS.items():
            value = group.median_moe.get(grade) if name == "median" else group.value(grade, name)
            initial[field] = f"{value} psi" if value else ""
    return initial
