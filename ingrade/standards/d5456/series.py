"""The test series of a qualification (6.5 to 6.9), and what each measures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.d5456._numbers import require_positive
from ingrade.standards.d5456.names import Property
from ingrade.standards.errors import InputError
from ingrade.standards.statistics._arrays import Floats, floats


class Method(StrEnum):
    BENDING = "bending"
    BENDING_FLAT = "bending_flat"
    TENSION = "tension"
    COMPRESSION = "compression"
    PERP_LX = "perp_lx"
    PERP_LY = "perp_ly"
    SHEAR_LX = "shear_lx"
    SHEAR_LY = "shear_ly"
    STRUCTURAL_SHEAR = "structural_shear"
    PLANAR_SHEAR = "planar_shear"
    SHEAR_MODULUS = "shear_modulus"
    INTERNAL_BOND = "internal_bond"
    THICKNESS_SWELL = "thickness_swell"
    BENDING_DURABILITY = "bending_durability"
    NAIL_DURABILITY = "nail_durability"
    ADHESIVE_HEAT = "adhesive_heat"

    @property
    def label(self) -> str:
        return _METHODS[self][0]

    @property
    def clause(self) -> str:
        return _METHODS[self][1]

    @property
    def columns(self) -> tuple[str, ...]:
        """The results that a series must have."""
        return tuple(_METHODS[self][2].split())

    @property
    def dimensions(self) -> tuple[str, ...]:
        """The specimens' dimensions that a series must state."""
        return ("thickness", "width", "length")[: _METHODS[self][3]]

    @property
    def compares(self) -> bool:
        """Whether it sets treated specimens against controls."""
        return self in (self.BENDING_DURABILITY, self.NAIL_DURABILITY, self.ADHESIVE_HEAT)

    @property
    def has_purposes(self) -> bool:
        return self in (self.BENDING, self.TENSION)


_METHODS = {
    Method.BENDING: ("Edgewise bending", "6.5.1", "mor moe", 3),
    Method.BENDING_FLAT: ("Flatwise bending", "6.5.1", "mor moe", 3),
    Method.TENSION: ("Tension", "6.5.2", "uts", 3),
    Method.COMPRESSION: ("Compression parallel", "6.5.3", "ucs", 3),
    Method.PERP_LX: ("Compression perpendicular, L-X", "6.5.4", "stress_002 stress_004", 2),
    Method.PERP_LY: ("Compression perpendicular, L-Y", "6.5.4", "stress_002 stress_004", 2),
    Method.SHEAR_LX: ("Block shear, L-X", "6.5.5.1", "shear", 2),
    Method.SHEAR_LY: ("Block shear, L-Y", "6.5.5.1", "shear", 2),
    Method.STRUCTURAL_SHEAR: ("Structural-size shear, L-Y", "6.5.5.2", "shear", 0),
    Method.PLANAR_SHEAR: ("Planar shear", "6.5.5.3", "shear", 0),
    Method.SHEAR_MODULUS: ("Shear modulus", "6.6", "shear_modulus", 0),
    Method.INTERNAL_BOND: ("Internal bond", "6.7.1", "internal_bond", 0),
    Method.THICKNESS_SWELL: ("Thickness swell", "6.9.1", "thickness_swell", 0),
    Method.BENDING_DURABILITY: ("Bending durability", "6.8.1", "control_mor exposed_mor", 0),
    Method.NAIL_DURABILITY: ("Edge nail durability", "6.8.2", "control_load exposed_load", 0),
    Method.ADHESIVE_HEAT: ("Adhesive heat durability", "4.3.4.3", "solid_ratio bonded_ratio", 0),
}
# Where both L-Y shear tests were run, the later here governs: 6.5.5 asks for it when in doubt.
SOURCES = (
    (Property.BENDING, Method.BENDING, "mor"),
    (Property.E, Method.BENDING, "moe"),
    (Property.TENSION, Method.TENSION, "uts"),
    (Property.BENDING_FLAT, Method.BENDING_FLAT, "mor"),
    (Property.E_FLAT, Method.BENDING_FLAT, "moe"),
    (Property.COMPRESSION, Method.COMPRESSION, "ucs"),
    (Property.PERP_LX, Method.PERP_LX, "stress_004"),
    (Property.PERP_LY, Method.PERP_LY, "stress_004"),
    (Property.SHEAR_LX, Method.SHEAR_LX, "shear"),
    (Property.SHEAR_LY, Method.SHEAR_LY, "shear"),
    (Property.SHEAR_LY, Method.STRUCTURAL_SHEAR, "shear"),
    (Property.PLANAR_SHEAR, Method.PLANAR_SHEAR, "shear"),
    (Property.SHEAR_MODULUS, Method.SHEAR_MODULUS, "shear_modulus"),
)


class Purpose(StrEnum):
    BASE = "base"  # the unit volume
    OTHER_SIZE = "other_size"  # for the volume effect (A1.2.4, A1.3.4)
    MATCHED = "matched"  # at the size and moisture of routine QC (6.5.1.1, 6.5.2.1)

    @property
    def label(self) -> str:
        return {"base": "Unit volume", "other_size": "Another size"}.get(self, "Matched QC set")


@dataclass(frozen=True)
class Series:
    """Specimens of one size, tested one way.

    `results` has the method's columns, and may have `moisture`, `specific_gravity` and
    `wood_failure`: psi, pounds and percent, with NaN for a gap. `length` is the span, or the
    length between grips. `temperature` (°F) and `humidity` (%) are those of the conditioning.
    """

    method: Method
    results: Mapping[str, ArrayLike]
    purpose: Purpose = Purpose.BASE
    thickness: float | None = None
    width: float | None = None
    length: float | None = None
    temperature: float | None = None
    humidity: float | None = None

    def __post_init__(self) -> None:
        require_positive(thickness=self.thickness, width=self.width, length=self.length)
        label = self.method.label
        for name in self.method.dimensions:
            if getattr(self, name) is None:
                raise InputError(f"{label} needs the specimens' {name}.", field=name)
        if self.purpose != Purpose.BASE and not self.method.has_purposes:
            message = "Only edgewise bending and tension have other sizes and matched sets."
            raise InputError(message, field="purpose")
        if len({len(floats(column)) for column in self.results.values()}) > 1:
            raise InputError("Each column needs one value, or NaN, for each specimen.")
        for name in self.method.columns:
            # Stiffness plays no part in the volume effect.
            if not len(pooled([self], name)) and (name, self.purpose) != ("moe", "other_size"):
                raise InputError(f"{label} needs results for {name}.")

    def __len__(self) -> int:
        return len(self.column(self.method.columns[0]))

    def column(self, name: str) -> Floats:
        if name in self.results:
            return floats(self.results[name])
        return np.full(len(floats(next(iter(self.results.values()), []))), np.nan)

    @property
    def size(self) -> float | None:
        """The depth or length that the volume factor goes by."""
        sizes = {
            Method.BENDING: self.width,
            Method.BENDING_FLAT: self.thickness,
            Method.TENSION: self.length,
        }
        return sizes.get(self.method)

    @property
    def shape(self) -> tuple[float, ...]:
        return tuple(round(getattr(self, name), 2) for name in self.method.dimensions)


def pooled(series: Sequence[Series], name: str) -> Floats:
    """The values that are present."""
    values: Floats = np.concatenate([np.empty(0), *(each.column(name) for each in series)])
    return values[~np.isnan(values)]


def select(
    series: Sequence[Series], method: Method, purpose: Purpose | None = None
) -> list[Series]:
    return [s for s in series if s.method == method and purpose in (None, s.purpose)]


def require_poolable(series: Sequence[Series]) -> None:
    """Series of one method and purpose are pooled, so they must be of one size."""
    first: dict[tuple[Method, Purpose], Series] = {}
    for each in series:
        other = first.setdefault((each.method, each.purpose), each)
        if each.purpose != Purpose.OTHER_SIZE and each.shape != other.shape:
            sizes = [" × ".join(f"{size:g}" for size in s.shape) for s in (each, other)]
            raise InputError(
                f"{each.method.label}: specimens of {sizes[0]} in. can't be pooled with those of "
                f"{sizes[1]} in. Give a series of another size its own purpose, or withdraw one."
            )
