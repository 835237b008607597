"""What a piece's columns are called, and their figures in the reader's units."""

from django.utils.translation import gettext_lazy as _

from ingrade.standards.units import from_base
from ingrade.ui import figures

_LABELS = {
    "mor": "MOR",
    "uts": "UTS",
    "ucs": "UCS",
    "moe": "MOE",
    "fb": "Fb",
    "ft": "Ft",
    "fc": "Fc",
    "e": "E",
    "piece": _("Piece"),
    "species": _("Species"),
    "grade": _("Grade"),
    "size": _("Size"),
    "mill": _("Mill"),
    "region": _("Region"),
    "lot": _("Lot"),
    "failure_code": _("Failure code"),
    "pith": _("Pith"),
    "note": _("Note"),
    "broke": _("Broke"),
    "moisture": _("Moisture"),
    "temperature": _("Temperature"),
    "width": _("Width"),
    "thickness": _("Thickness"),
    "span": _("Span"),
    "load": _("Load"),
    "deflection": _("Deflection"),
    "deflection_load": _("Load at the deflection"),
    "ambient_temperature": _("Ambient temperature"),
    "rings_per_inch": _("Rings per inch"),
    "summerwood": _("Summerwood"),
    "loading_rate": _("Loading rate"),
    "specific_gravity": _("Specific gravity"),
    "time_to_failure": _("Time to failure"),
}
_KINDS = {
    **dict.fromkeys(("mor", "uts", "ucs", "fb", "ft", "fc"), "stress"),
    **dict.fromkeys(("moe", "e"), "moe"),
    **dict.fromkeys(("width", "thickness", "span"), "length"),
}


def label_of(name: str) -> str:
    return str(_LABELS[name])


def unit_of(name: str, si: bool) -> str:
    if name == "temperature":
        return "°C" if si else "°F"
    return "%" if name == "moisture" else figures.unit_label(_KINDS[name], si)


def in_units(value: float, name: str, si: bool) -> float:
    if name in _KINDS:
        return figures.converted(value, _KINDS[name], si)
    return from_base(value, unit_of(name, si))


def shown(value: float | None, name: str, si: bool) -> str:
    """Of a property, a design value or a dimension."""
    return figures.number(value, _KINDS[name], si)


def with_unit(value: float | None, name: str, si: bool) -> str:
    return figures.figure(value, _KINDS[name], si)


def headed(name: str, si: bool) -> str:
    return f"{label_of(name)} ({unit_of(name, si)})"
