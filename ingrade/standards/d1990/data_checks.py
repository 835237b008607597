"""The checks of a grade's characteristic strength against its test cells (D1990 9.3 and 12.6)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ingrade.standards.d1990.names import STRENGTHS, dressed_width
from ingrade.standards.d1990.size import adjust_for_size
from ingrade.standards.errors import InputError
from ingrade.standards.steps import Figure, Step


@dataclass(frozen=True)
class CellTail:
    """A cell's 5th percentile and its 75 % upper confidence limit, at its own size and span."""

    size: str
    span: float
    p05: float
    upper_limit: float

    def __post_init__(self) -> None:
        if not (0 < self.p05 <= self.upper_limit < math.inf and 0 < self.span < math.inf):
            raise InputError(
                f"The {self.size} cell needs a span and a 5th percentile above zero, "
                "and an upper limit that isn't below that percentile (D1990 9.3.5)."
            )


@dataclass(frozen=True)
class CellCheck:
    """What a cell allows, and what the size model gives for it before and after the check."""

    limit: float
    before: float
    after: float


@dataclass(frozen=True)
class DataCheck:
    """`governing` is the size whose cell lowered the value, or None if all passed."""

    clause: str
    before: float
    after: float
    governing: str | None
    cells: Mapping[str, CellCheck]

    @property
    def step(self) -> Step:
        inputs: dict[str, Figure] = {"before": self.before}
        for size, cell in self.cells.items():
            inputs |= {f"{size} by the size model": cell.before, f"{size} limit": cell.limit}
        outcome = f"lowered until the {self.governing} cell passes" if self.governing else "passed"
        return Step("Test cell data check", self.clause, inputs, self.after, "psi", outcome)


def check_cells(
    property: str, value: float, cells: Sequence[CellTail]
) -> tuple[DataCheck, DataCheck]:
    """9.3, then 12.6. A failure lowers the grade's value, down to a whole psi (GTR-126 D.11)."""
    if property not in STRENGTHS:
        raise InputError(
            "The data checks are for MOR, UTS and UCS (GTR-126 D.11).", field="property"
        )
    if not cells or len({cell.size for cell in cells}) != len(cells):
        raise InputError("The data checks need at least one cell, and each size once (D1990 9.3).")
    factors = {
        cell.size: float(
            adjust_for_size(property, 1, to_width=dressed_width(cell.size), to_length=cell.span)
        )
        for cell in cells
    }
    first = _check("D1990 9.3", value, factors, {cell.size: cell.upper_limit for cell in cells})
    limits = {cell.size: cell.p05 + min(100, 0.05 * cell.p05) for cell in cells}
    return first, _check("D1990 12.6", first.after, factors, limits)


def _check(
    clause: str, value: float, factors: dict[str, float], limits: dict[str, float]
) -> DataCheck:
    # Rounded, so that a value exactly on a limit passes whatever the last bits of a power.
    most, size = min((round(limits[size] / factors[size], 7), size) for size in limits)
    failed = round(value, 7) > most
    after = float(math.floor(most)) if failed else value
    cells = {name: CellCheck(limits[name], value * k, after * k) for name, k in factors.items()}
    return DataCheck(clause, value, after, size if failed else None, cells)
