from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from derivation.display.value_names import NAMES
from derivation.end_use.sources import Offer, sources
from derivation.forms.live import LiveForm, MeasureField
from ingrade.accounts.models import User
from ingrade.standards import InputError, end_use
from ingrade.standards.end_use import Incising, Kind

_TYPED = {
    Kind.VISUAL: _("Visually graded dimension lumber"),
    Kind.MACHINE: _("Machine-graded lumber"),
    Kind.LOG: _("A log grade"),
    Kind.SCL: _("Structural composite lumber"),
}
_VALUES = ("fb", "ft", "fv", "fc", "fc_perp", "e")
_VOLUME = ("published_depth", "m", "published_length", "m_tension")
_LOADS = [(f"load_{i}", f"lasting_{i}") for i in (1, 2, 3, 4)]
_LOAD_FIELDS = [name for pair in _LOADS for name in pair]
_DURATIONS = [
    ("permanent", _("Permanent (dead load)")),
    ("ten years", _("Ten years (floor load)")),
    ("two months", _("Two months (snow)")),
    ("seven days", _("Seven days (construction)")),
    ("ten minutes", _("Ten minutes (wind, earthquake)")),
    ("impact", _("Impact")),
    ("loads", _("Another time, or several loads")),
]
_INCISING = [
    ("", _("Not incised")),
    (Incising.US, _("Incised, United States")),
    (Incising.US_1999, _("Incised, United States as of 1999")),
    (Incising.CANADA, _("Incised, Canada")),
]


def _measure(kind: str, label: Any, help_text: Any = "") -> MeasureField:
    return MeasureField(kind, label, required=False, help_text=help_text)


def _flag(label: Any) -> forms.BooleanField:
    return forms.BooleanField(label=label, required=False)


class ServiceForm(LiveForm):
    published = forms.ChoiceField(
        label=_("Grade or product"),
        error_messages={"invalid_choice": _("These values aren't in force. Choose others.")},
    )
    fb, ft, fv, fc, fc_perp = (_measure("stress", NAMES[name]) for name in _VALUES[:-1])
    e = _measure("moe", "E")
    published_depth = _measure("length", _("Fb is at a depth of"))
    m = _measure("number", _("m in bending"))
    published_length = _measure("length", _("Ft is at a length of"))
    m_tension = _measure("number", _("m in tension"))
    size = forms.CharField(
        label=_("Nominal size"), required=False, max_length=20, help_text=_("Such as 2x6")
    )
    depth = _measure("length", _("Depth"))
    length = _measure("length", _("Length in tension"))
    repetitive = _flag(_("Three or more share the load, within 24 in."))
    temperature = _measure("temperature", _("Sustained heat"))
    moisture = _measure("percent", _("Moisture"), _("For the shrinkage"))
    shrinks_little = _flag(_("Redwood, western redcedar or northern white-cedar"))
    wet = _flag(_("Wet service: over 19 % moisture"))
    treated = _flag(_("Treated with a waterborne preservative"))
    incising = forms.ChoiceField(label=_("Incising"), choices=_INCISING, required=False)
    duration = forms.ChoiceField(label=_("Duration"), choices=_DURATIONS, initial="ten years")
    load_1, load_2, load_3, load_4 = (_measure("number", _("Load")) for _pair in _LOADS)
    lasting_1, lasting_2, lasting_3, lasting_4 = (
        forms.CharField(
            label=_("Lasting"),
            required=False,
            max_length=30,
            widget=forms.TextInput({"placeholder": example}),
        )
        for example in ("permanent", "1 year", "2 months", "10 minutes")
    )
    time_effect = _measure("number", _("Time effect factor"), _("For LRFD values: 0.6 to 1.25"))

    groups = (
        (_("Published values"), ("published", *_VALUES, *_VOLUME)),
        (_("Member"), ("size", "depth", "length", "repetitive", "treated", "incising")),
        (_("Service"), ("temperature", "moisture", "shrinks_little", "wet")),
        (_("Loads"), ("duration", *_LOAD_FIELDS, "time_effect")),
    )

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data, si=user.si)
        self.offers: dict[str, Offer] = {}
        self.kinds = {f"typed:{kind}": kind for kind in Kind}
        choices = []
        for one in sources():
            if own := {f"{one.name}:{offer.key}": offer for offer in one.offers(user)}:
                self.offers |= own
                self.kinds |= dict.fromkeys(own, one.kind)
                choices.append((one.label, [(key, offer.name) for key, offer in own.items()]))
        typed = [(f"typed:{kind}", label) for kind, label in _TYPED.items()]
        field = self.fields["published"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [*choices, (_("Values typed here"), typed)]

    @property
    def offer(self) -> Offer | None:
        return self.offers.get(self.data.get("published", ""))

    @property
    def kind(self) -> Kind:
        return self.kinds.get(self.data.get("published", ""), Kind.MACHINE)

    def unused(self) -> set[str]:
        names: set[str] = set()
        if self.offer:
            names |= {*_VALUES, *_VOLUME}
        if self.kind != Kind.SCL:
            names |= {*_VOLUME, "depth", "length"}
        if not self.kind.is_dimension_lumber:
            names |= {"size", "repetitive", "incising", "moisture"}
        has_species = self.offer and self.offer.published.species
        if "moisture" in names or not self.data.get("moisture") or has_species:
            names.add("shrinks_little")
        if self.data.get("duration") != "loads":
            names |= set(_LOAD_FIELDS)
        return names

    def values(self) -> end_use.Published:
        if self.offer:
            return self.offer.published
        given, volume = self.cleaned_data, {}
        for name, reference, m in (("fb", *_VOLUME[:2]), ("ft", *_VOLUME[2:])):
            if (given[reference] is None) != (given[m] is None):
                raise InputError(str(_("Give both the published size and its m.")), field=m)
            if given[m] is not None:
                volume[name] = given[reference], given[m]
        values = {name: given[name] for name in _VALUES if given[name] is not None}
        return (
            end_use.stated_scl(values, volume) if volume else end_use.Published(self.kind, values)
        )

    def service(self) -> end_use.Service:
        given = self.cleaned_data
        same = ("size", "depth", "length", "moisture", "temperature", "time_effect")
        several = given["duration"] == "loads"
        return end_use.Service(
            **{name: given[name] for name in same},
            wet=given["wet"],
            treated=given["treated"],
            repetitive=bool(given["repetitive"]),
            species="redwood" if given["shrinks_little"] else "",
            incising=Incising(given["incising"]) if given["incising"] else None,
            duration=None if several else end_use.DURATIONS[given["duration"]],
            loads=self._loads() if several else (),
        )

    def _loads(self) -> list[end_use.Load]:
        given, loads = self.cleaned_data, []
        for size, lasting in _LOADS:
            if given[size] is None and not given[lasting]:
                continue
            if given[size] is None or not given[lasting]:
                cause = _("Give both the load and how long it lasts.")
                raise InputError(str(cause), field=lasting if given[size] else size)
            try:
                loads.append(end_use.Load(given[size], end_use.parse_duration(given[lasting])))
            except InputError as error:
                raise InputError(str(error), field=lasting) from None
        if not loads:
            cause = _("Give each load, all in one unit, and how long it lasts in all.")
            raise InputError(str(cause), field="load_1")
        return loads
