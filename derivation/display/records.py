"""What a data set and a derivation record, as lists of facts for pages and the report alike."""

from datetime import datetime

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from derivation.display.columns import label_of, with_unit
from derivation.models import DataSet, Derivation
from derivation.models.data_sets import LOADINGS, METERS
from derivation.published import successor_of
from ingrade.standards.d1990 import GqiMethod, MoistureModel, TemperatureModel
from ingrade.ui.figures import plant_time

Pairs = list[tuple[object, object]]

GQI_METHODS = {
    GqiMethod.D1990: gettext_lazy("D1990 8.3.1.2: (assigned + 5) / observed"),
    GqiMethod.GTR_1: gettext_lazy("GTR-126 method 1: assigned / observed"),
    GqiMethod.GTR_2: gettext_lazy("GTR-126 method 2: (assigned + 5) / observed"),
    GqiMethod.GTR_3: gettext_lazy("GTR-126 method 3: 2 − observed / assigned"),
    GqiMethod.GTR_4: gettext_lazy("GTR-126 method 4: 2 − observed / (assigned + 5)"),
}
TEMPERATURE_MODELS = {
    TemperatureModel.D1990: gettext_lazy("GTR-126 D.5"),
    TemperatureModel.HANDBOOK: gettext_lazy("The Wood Handbook's changes (InGrade's own method)"),
}
MOISTURE_MODELS = {
    MoistureModel.D1990: gettext_lazy("D1990 Annex A1"),
    MoistureModel.COMPOUND_INTEREST: gettext_lazy("Compound interest, 2 percent a point"),
}


def signed(who: object, at: datetime) -> str:
    return f"{who or _('The system')}, {plant_time(at, None)}"


def data_set_facts(data_set: DataSet, si: bool) -> Pairs:
    declared = [data_set.species, data_set.grade, data_set.size]
    if data_set.span:
        declared.append(_("span %s") % with_unit(data_set.span, "span", si))
    days = dict.fromkeys(str(day) for day in (data_set.tested_from, data_set.tested_to) if day)
    reading = data_set.read_options
    pairs: Pairs = [
        (_("Pieces"), f"{data_set.piece_count:,}"),
        (_("Properties"), ", ".join(map(label_of, data_set.properties))),
        (_("Declared"), ", ".join(filter(None, declared))),
        (_("Test method"), data_set.test_method),
        (_("Bending load"), data_set.get_loading_display()),
        (
            _("Moisture content"),
            dict(METERS)[data_set.meter] if "moisture" in data_set.headers else "",
        ),
        (_("Tested"), " – ".join(days)),
        (_("Stored by"), signed(data_set.by, data_set.stored_at)),
        (_("File"), data_set.file_name),
        (_("Read with"), "; ".join([*reading["columns"], *reading["where"]])),
        (_("SHA-256 of the file"), data_set.file_digest),
    ]
    return [pair for pair in pairs if pair[1]]


def option_facts(derivation: Derivation) -> Pairs:
    options = derivation.derivation_options
    how, group = options.adjustments, options.existing_group
    meter = str(dict(METERS)[("two-pin", "four-pin")[how.meter.four_pin] if how.meter else ""])
    if how.meter and how.meter.coefficients:
        meter += ", a = {:g}, b = {:g}".format(*how.meter.coefficients)
    pairs: Pairs = [
        (_("Bending load"), dict(LOADINGS)[how.loading]),
        (_("Moisture content"), meter),
        (_("GQI factor"), GQI_METHODS[options.gqi_method]),
        (_("MOE for temperature"), TEMPERATURE_MODELS[how.temperature_model]),
        (_("MOE for moisture"), MOISTURE_MODELS[how.moisture_model]),
        (_("Moisture model normalized"), _("Yes") if options.normalize else _("No")),
        (_("An untested No.1"), _("As No.2") if options.no1_as_no2 else _("By the grade model")),
    ]
    if group:
        pairs.append((_("Joins the group"), derivation.joins or _("Published elsewhere")))
        pairs.append((_("Species added"), group.added_species or _("The one tested")))
    return pairs


def standing(derivation: Derivation) -> str:
    """Whether these values may be used, in a sentence."""
    state = derivation.state
    if state == Derivation.State.WITHDRAWN:
        return _("Withdrawn, so its values are not to be used: %s") % derivation.withdrawal.reason
    if state == Derivation.State.APPROVED:
        return _(
            "Approved in the agency. The values are not published until the authority approves."
        )
    if state != Derivation.State.PUBLISHED:
        return _("These values are not published until a second engineer approves them.")
    days = {"first": derivation.publication.effective_on, "species": derivation.species}
    if successor := successor_of(derivation):
        text = _("The values of %(species)s from %(first)s, and replaced from %(last)s.")
        return text % (days | {"last": successor.publication.effective_on})
    return _("The published values of %(species)s, from %(first)s.") % days
