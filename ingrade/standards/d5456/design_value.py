"""A published design value, with all that is needed to compare a test result with it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from ingrade.standards.d5456._numbers import require_positive, round_down
from ingrade.standards.d5456.names import STRUCTURAL_SHEAR_FACTOR, Property
from ingrade.standards.d5456.size import volume_factor
from ingrade.standards.errors import InputError

_LEAST_M = 1.0  # a COV of 100 %


@dataclass(frozen=True)
class DesignValue:
    """`value` is in psi at the reference depth or length, `size`.

    `ratio` takes a QC result to the qualification's conditions (6.5.1.1), whose specimens were of
    `unit_size`. `qc_size` is that of the matched QC specimens, so the ratio already covers the
    step between the two. The `largest_` figures are the greatest tested, and bound the
    extrapolation. `first_m` is the m that was published before 10.6.3 lowered it.
    """

    property: Property
    value: float
    size: float | None = None
    m: float | None = None
    factor: float = 0.0
    ratio: float = 1.0
    cov_basis: float | None = None
    unit_size: float | None = None
    qc_size: float | None = None
    single_size: bool = True
    largest_size: float | None = None
    largest_span: float | None = None
    largest_thickness: float | None = None
    largest_area: float | None = None
    first_m: float | None = None

    def __post_init__(self) -> None:
        name = Property(self.property)
        object.__setattr__(self, "property", name)
        object.__setattr__(self, "factor", self.factor or name.factor)
        sizes = {key: getattr(self, key) for key in ("size", "unit_size", "qc_size")}
        require_positive(value=self.value, m=self.m, ratio=self.ratio, **sizes)
        require_positive(**{key: v for key, v in vars(self).items() if key.startswith("largest")})
        for key, size in sizes.items():
            if size and not 0.1 <= size <= 2400:
                raise InputError(f"No specimen or member measures {size:g} in.", field=key)
        structural = name == Property.SHEAR_LY and self.factor == STRUCTURAL_SHEAR_FACTOR
        if self.factor != name.factor and not structural:
            raise InputError(
                f"{name.label} takes the factor {name.factor:.2f}, not {self.factor:g}.",
                field="factor",
            )
        if self.cov_basis is not None and not 0 < self.cov_basis < 1:
            raise InputError(
                f"A COV is a fraction, such as 0.10, not {self.cov_basis:g}.", field="cov_basis"
            )
        if self.m is not None and self.m < _LEAST_M:
            raise InputError(
                f"An m of {self.m:g} looks like an exponent. Kd's exponent is 2/m and KL's is 1/m.",
                field="m",
            )
        if not name.sized_by and (self.m or any(sizes.values())):
            raise InputError(f"{name.label} has no volume factor.", field="size")
        if any(sizes.values()) and not (self.size and self.m):
            raise InputError(
                f"{name.label} needs both its reference {name.sized_by} and m.",
                field="m" if self.size else "size",
            )
        if self.qc_size and not self.unit_size:
            raise InputError(
                "A ratio that covers a change of size needs the qualification specimens' size.",
                field="unit_size",
            )

    @cached_property
    def specimen_size(self) -> float | None:
        """The depth or length of the usual QC specimen."""
        return self.qc_size or self.unit_size or self.size

    def adjusted(self, raw: float) -> float:
        """A QC result at the qualification's conditions (10.4.2.5)."""
        return raw * self.ratio

    def adjusted_size(self, size: float | None = None) -> float | None:
        """The size that a specimen's result stands for, once the ratio is applied."""
        require_positive(size=size)
        size = size or self.specimen_size
        if size and self.qc_size and self.unit_size:
            return self.unit_size * (size / self.qc_size)
        return size

    def to_reference(self, size: float | None = None) -> float:
        """What takes an adjusted result to the reference size.

        Unless several sizes were tested, it is never an increase (7.4.1.5).
        """
        tested = self.adjusted_size(size)
        if not (tested and self.size and self.m):
            return 1.0
        factor = volume_factor(self.property, tested, self.size, self.m)
        return min(factor, 1.0) if self.single_size else factor

    def control_level(self, size: float | None = None) -> float:
        """The adjusted result that just supports this value. InGrade's own method."""
        return self.value * self.factor / self.to_reference(size)

    def size_factor(self, size: float) -> float:
        """Kd or KL for a member, to multiply the published value by.

        After tests of one size, a member smaller than those tested gains no more (7.4.1.5). A
        lowered m would raise the factors below the reference size, so those keep the first m.
        """
        require_positive(size=size)
        if not (self.size and self.m):
            return 1.0
        if self.single_size:
            size = max(size, min(self.unit_size or self.size, self.size))
        shapes = {self.m, self.first_m or self.m}
        return min(volume_factor(self.property, self.size, size, m) for m in shapes)

    def revised(self, value: float | None = None, m: float | None = None) -> Self:
        """After an evaluation, which never raises a value (10.6.2.1, 10.6.3)."""
        require_positive(value=value, m=m)
        label = self.property.label
        if value is not None and value > self.value:
            raise InputError(
                f"{label} can't rise above {self.value:,.0f} psi without a new qualification.",
                field="value",
            )
        found = self if value is None else replace(self, value=value)
        if m is None or m == self.m:
            return found
        if self.m is None or m > self.m:
            raise InputError(f"An evaluation can only lower the m of {label.lower()}.", field="m")
        # The new m rests on one size, whatever the old one did.
        return replace(found, m=m, first_m=self.first_m or self.m, single_size=True)


def publishable(name: Property, stress: float) -> float:
    """A design stress rounded down to a round figure. D5456 sets no rounding; this is InGrade's."""
    if name in (Property.E, Property.E_FLAT):
        step = 50_000
    elif name == Property.SHEAR_MODULUS:
        step = 1_000
    else:
        step = 25 if stress >= 1_000 else 5
    return round_down(stress, step) or stress
