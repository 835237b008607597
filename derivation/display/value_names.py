"""The design values by their keys, in words and figures."""

from collections.abc import Container

from django.utils.translation import gettext_lazy as _

from derivation.claims import kind_of
from ingrade.standards.units import from_base
from ingrade.ui import figures

NAMES = {
    "fb": _("Fb, bending"),
    "fb_lateral": _("Fb, lateral load"),
    "ft": _("Ft, tension"),
    "fv": _("Fv, shear"),
    "fc": _("Fc, compression"),
    "fc_perp": _("Fc-perp, bearing"),
    "e": _("E, stiffness"),
}


def name_among(name: str, names: Container[str]) -> str:
    """Beside a lateral Fb, the other is the vertical one."""
    is_vertical = name == "fb" and "fb_lateral" in names
    return str(_("Fb, vertical load") if is_vertical else NAMES[name])


def value_figure(name: str, value: float | None, si: bool) -> str:
    # A tenth of a MPa would round a shear value of 0.45 up to 0.5.
    if si and name != "e" and value is not None:
        return f"{from_base(value, 'MPa'):.2f}\N{NO-BREAK SPACE}MPa"
    return figures.figure(value, kind_of(name), si)
