"""The table of Kd or KL that goes with a design value, and the limits on its use."""

from collections.abc import Iterable
from dataclasses import dataclass

from ingrade.standards.d5456._numbers import at_least
from ingrade.standards.d5456.design_value import DesignValue

_DEPTHS = (3.5, 5.5, 7.25, 9.25, 9.5, 11.25, 11.875, 14.0, 16.0, 18.0, 20.0, 24.0)
_LENGTHS = tuple(12.0 * feet for feet in (2, 4, 8, 12, 16, 20, 30, 40, 60))


@dataclass(frozen=True)
class SizeRow:
    """`factor` and `stress` are None for a member beyond the limit. `held` marks one that is
    smaller than those tested, and gets no increase for it (7.4.1.5)."""

    size: float
    factor: float | None
    stress: float | None
    longest_span: float | None
    held: bool


@dataclass(frozen=True)
class SizeTable:
    """A limit is None where the largest piece tested isn't known."""

    design: DesignValue
    rows: tuple[SizeRow, ...]
    deepest: float | None
    thickest: float | None
    largest_area: float | None


def size_table(design: DesignValue, sizes: Iterable[float] | None = None) -> SizeTable:
    """A1.2.2 allows four times the largest volume tested. At the constant span to depth
    that Kd assumes, that is twice the depth. Length in tension has no limit (A1.1.2)."""
    bending = design.property.sized_by == "depth"
    if sizes is None:
        own = {size for size in (design.size, design.unit_size) if size}
        sizes = {round(size, 3) for size in (*own, *(_DEPTHS if bending else _LENGTHS))}
    deepest = 2 * design.largest_size if bending and design.largest_size else None
    volume = 2 * deepest * design.largest_span if deepest and design.largest_span else None
    smallest = min(design.unit_size or design.size or 0, design.size or 0)
    rows = []
    for size in sorted(sizes):
        factor = design.size_factor(size) if at_least(deepest or size, size) else None
        stress = factor * design.value if factor else None
        span = volume / size if volume and factor else None
        rows.append(SizeRow(size, factor, stress, span, design.single_size and size < smallest))
    thickest, area = (
        3 * limit if limit else None for limit in (design.largest_thickness, design.largest_area)
    )
    return SizeTable(design, tuple(rows), deepest, thickest, area)
