"""The design values by their keys."""

from collections.abc import Container

from django.utils.translation import gettext_lazy as _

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
