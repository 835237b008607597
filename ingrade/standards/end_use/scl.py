"""SCL's values as a member meets them: on edge like a joist, or flat like a plank."""

from collections.abc import Iterable, Mapping

from ingrade.standards._bounds import require_within
from ingrade.standards.d245.allowable import LABELS
from ingrade.standards.d5456 import DesignValue, Property
from ingrade.standards.end_use.published import Kind, Published
from ingrade.standards.errors import InputError

_AXIAL = {Property.TENSION: "ft", Property.COMPRESSION: "fc"}
# A joist bears and shears on the L-Y plane, and a plank on the L-X plane (D5456 6.5.4, 6.5.5).
_EDGEWISE = _AXIAL | {
    Property.BENDING: "fb",
    Property.E: "e",
    Property.SHEAR_LY: "fv",
    Property.PERP_LY: "fc_perp",
}
_FLATWISE = _AXIAL | {
    Property.BENDING_FLAT: "fb",
    Property.E_FLAT: "e",
    Property.SHEAR_LX: "fv",
    Property.PERP_LX: "fc_perp",
}


def certified_scl(values: Iterable[DesignValue], *, flatwise: bool = False) -> Published | None:
    """None if there is no value of that orientation's own."""
    names = _FLATWISE if flatwise else _EDGEWISE
    own = {names[value.property]: value for value in values if value.property in names}
    if flatwise and own.keys() <= {*_AXIAL.values()}:
        return None
    volume = {name: value for name, value in own.items() if value.size}
    return Published(Kind.SCL, {name: value.value for name, value in own.items()}, volume=volume)


def stated_scl(
    values: Mapping[str, float],
    sizes: Mapping[str, tuple[float, float]],
    *,
    sizes_tested: bool = False,
) -> Published:
    """`sizes` has the depth of `fb` and the length of `ft` in inches, each with its m.

    A smaller member gains only if several sizes were tested (D5456 7.4.1.5).
    """
    volume = {}
    for name, (size, m) in sizes.items():
        if not values.get(name):
            raise InputError(f"A published size and m need their {LABELS[name]}.", field=name)
        require_within(size, 0.5, 1200, "The published depth or length", "in.")
        require_within(m, 2, 100, "The exponent m")
        volume[name] = DesignValue(
            Property(name), values[name], size, m, single_size=not sizes_tested
        )
    return Published(Kind.SCL, values, volume=volume)
