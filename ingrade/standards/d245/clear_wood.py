"""A species' strength in small, clear, green specimens. The figures are always the user's."""

from dataclasses import dataclass

from ingrade.standards._bounds import require_within
from ingrade.standards.errors import InputError

_Z_05 = 1.645
# Wide enough for any timber, and narrow enough to catch a value in MPa or ksi.
BOUNDS = {
    "bending": ("The clear-wood bending strength", 500, 30_000),
    "compression": ("The clear-wood compression strength", 300, 15_000),
    "shear": ("The clear-wood shear strength", 100, 4_000),
    "bearing": ("The clear-wood compression perpendicular to grain", 50, 4_000),
    "e": ("The clear-wood E", 200_000, 4_000_000),
}


def exclusion_limit(mean: float, sd: float) -> float:
    """The 5 % exclusion limit: the mean less 1.645 standard deviations (D3957 Table 1, Note 1)."""
    if not 0 < _Z_05 * sd < mean:
        raise InputError(
            f"A mean of {mean:,g} psi with a standard deviation of {sd:,g} psi gives no exclusion "
            "limit. The deviation must be above zero and well under the mean."
        )
    return mean - _Z_05 * sd


@dataclass(frozen=True)
class ClearWood:
    """In psi: 5 % exclusion limits of the first three, and means of `bearing` and `e`.

    `bearing` is compression perpendicular to grain. What is None gives no design value.
    """

    bending: float | None = None
    compression: float | None = None
    shear: float | None = None
    bearing: float | None = None
    e: float | None = None
    hardwood: bool = False

    def __post_init__(self) -> None:
        for name, (what, low, high) in BOUNDS.items():
            if (value := getattr(self, name)) is not None:
                require_within(value, low, high, what, "psi", field=name)
