"""The cells that a program watches, each at standard conditions with its GQI check."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from ingrade.standards.d1990 import _adjusted
from ingrade.standards.d1990._findings import Findings, Floats
from ingrade.standards.d1990.names import Grade, parse_grade, parse_size, require_property
from ingrade.standards.d1990.options import DerivationOptions
from ingrade.standards.d1990.pieces import Columns, Pieces
from ingrade.standards.errors import InputError
from ingrade.standards.steps import Diagnostic, Step


class Target(NamedTuple):
    """One property of one grade and size, written `No.2 2x4 MOR`."""

    grade: Grade
    size: str
    property: str

    @classmethod
    def parse(cls, text: str) -> Self:
        if len(parts := text.rsplit(maxsplit=2)) != 3:
            raise InputError(f"Write a cell like No.2 2x4 MOR, not {text!r}.")
        require_property(name := parts[2].lower())
        return cls(parse_grade(parts[0]), parse_size(parts[1]), name)

    def __str__(self) -> str:
        return f"{self.grade} {self.size} {self.property.upper()}"


@dataclass(frozen=True, eq=False)
class StandardCell:
    """`values` are at 73 °F, 15 % moisture and the characteristic size, with species pooled.

    `survivors` counts the pieces that didn't break, whose strength is only a lower bound.
    """

    values: Floats
    as_tested: Floats
    mills: list[str]
    regions: list[str]
    species: tuple[str, ...]
    survivors: int
    steps: tuple[Step, ...]
    diagnostics: tuple[Diagnostic, ...]


def cells_in(pieces: Pieces) -> dict[Target, set[str]]:
    """Each cell that has results, with its species."""
    found = defaultdict(set)
    for key in _adjusted.sort_into_cells(Columns(pieces), Findings()):
        found[Target(*key[1:])].add(key.species)
    return dict(found)


def standard_cells(
    pieces: Pieces, wanted: Collection[Target], options: DerivationOptions | None = None
) -> dict[Target, StandardCell]:
    """Adjust as a derivation does (section 8), but never normalize, which needs another cell.

    The pieces must have their MOR and MOE; loads aren't read.
    """
    options = replace(options or DerivationOptions(), normalize=False)
    data, found = Columns(pieces), Findings()
    rows = _adjusted.sort_into_cells(data, found)
    ratios = _adjusted.read_failures(data, rows, found)
    quality = _adjusted.grade_quality(rows, ratios, options.gqi_method, found)
    chosen = {key: own for key, own in rows.items() if Target(*key[1:]) in wanted}
    pooled = defaultdict(list)
    for cell in _adjusted.adjust_cells(data, chosen, quality, options, lambda key: None):
        pooled[Target(*cell.key[1:])].append(cell)

    def pool(cells: list[_adjusted.AdjustedCell]) -> StandardCell:
        own = np.concatenate([cell.rows for cell in cells]).tolist()
        checks = [*found.diagnostics, *(d for cell in cells for d in cell.adjusted.diagnostics)]
        return StandardCell(
            values=np.concatenate([cell.adjusted.values for cell in cells]),
            as_tested=np.concatenate([cell.adjusted.stages["tested"] for cell in cells]),
            mills=[data.text["mill"][i] for i in own],
            regions=[data.text["region"][i] for i in own],
            species=tuple(cell.key.species for cell in cells),
            survivors=sum(int((~cell.broke).sum()) for cell in cells),
            steps=(*found.steps, *(step for cell in cells for step in cell.adjusted.steps)),
            diagnostics=tuple(dict.fromkeys(checks)),
        )

    return {target: pool(pooled[target]) for target in wanted if target in pooled}
