"""Design values from in-grade tests, in one call (D1990 sections 7 to 12)."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

import numpy as np

from ingrade import __version__
from ingrade.standards.d1990 import _adjusted
from ingrade.standards.d1990._adjusted import AdjustedCell, CellKey
from ingrade.standards.d1990._characteristic import characteristic_values
from ingrade.standards.d1990._findings import Findings, Floats, warnings_of
from ingrade.standards.d1990._matrix import check_sampling, is_made_in
from ingrade.standards.d1990.allowable import DesignValue, design_value
from ingrade.standards.d1990.loads import fill_from_loads
from ingrade.standards.d1990.names import (
    DESIGN_NAMES,
    PROPERTIES,
    Grade,
    by_width,
    dressed_thickness,
)
from ingrade.standards.d1990.options import DerivationOptions
from ingrade.standards.d1990.pieces import Columns, Pieces
from ingrade.standards.d1990.results import CellResult, Characteristic, Derivation
from ingrade.standards.d1990.screening import Screening, screen_columns
from ingrade.standards.errors import InputError
from ingrade.standards.statistics import CLASS_WIDTHS, histogram, summarize
from ingrade.standards.steps import OURS

_TABLE_SIZES = (
    "2x3",
    "2x4",
    "2x6",
    "2x8",
    "2x10",
    "2x12",
    "2x14",
    "4x4",
    "4x6",
    "4x8",
    "4x10",
    "4x12",
)


def derive(
    pieces: Pieces,
    options: DerivationOptions | None = None,
    progress: Callable[[float, str], object] | None = None,
) -> Derivation:
    """Follow GTR-126 D.1 to D.13. More than one species makes a group (section 10).

    `progress` is told the fraction done and what is being worked on.
    """
    options, report = options or DerivationOptions(), progress or (lambda done, doing: None)
    report(0, "Sorting the pieces into cells")
    data, found = Columns(pieces), Findings()
    fill_from_loads(data, options.adjustments.loading, found)
    rows = _adjusted.sort_into_cells(data, found)
    _require_added_species(options, {key.species for key in rows})
    report(0.1, "Screening")
    screening = screen_columns(data)
    _note_suspects(data, screening, found)
    check_sampling(data, {str(key): chosen for key, chosen in rows.items()}, found)
    report(0.3, "Grade quality")
    ratios = _adjusted.read_failures(data, rows, found)
    quality = _adjusted.grade_quality(rows, ratios, options.gqi_method, found)

    def starting(key: CellKey) -> None:
        report(0.5 + 0.3 * [*rows].index(key) / len(rows), f"Adjusting {key}")

    cells = _adjusted.adjust_cells(data, rows, quality, options, starting)
    found.diagnostics += _adjusted.merged_diagnostics(cells, data)
    report(0.8, "Characteristic and design values")
    values = characteristic_values(cells, options, found)
    if not values:
        reasons = warnings_of(d for d in found.diagnostics if d.name == "tolerance_limit")
        raise InputError("\n".join(reasons))
    characteristic = {
        grade: own
        for grade in Grade
        if (own := {name: values[grade, name] for name in PROPERTIES if (grade, name) in values})
    }
    derivation = Derivation(
        version=__version__,
        options=options,
        screening=screening,
        steps=tuple(found.steps),
        cells=tuple(map(_cell_result, cells)),
        characteristic=characteristic,
        design_values={
            grade: {DESIGN_NAMES[name]: design_value(name, own[name].value, grade) for name in own}
            for grade, own in characteristic.items()
        },
        by_size={grade: _by_size(grade, own, rows) for grade, own in characteristic.items()},
        diagnostics=tuple(dict.fromkeys(found.diagnostics)),
        pieces=_piece_columns(cells, ratios),
    )
    report(1, "Done")
    return derivation


def _require_added_species(options: DerivationOptions, species: set[str]) -> None:
    group = options.existing_group
    if group and group.added_species not in (species if len(species) > 1 else {"", *species}):
        raise InputError(
            "Name the species that joins the group (D1990 10.1). The data set has: "
            f"{', '.join(sorted(species)) or 'none'}.",
            field="species",
        )


def _note_suspects(data: Columns, screening: Screening, found: Findings) -> None:
    by_reason = defaultdict(list)
    for suspect in screening.suspects:
        by_reason[suspect.reason].append(suspect.index)
    for reason, rows in sorted(by_reason.items()):
        found.check(
            "screening", OURS, f"For {data.which(np.array(rows))}, {reason}. Nothing is dropped."
        )
    if not by_reason:
        found.check("screening", OURS, "")


def _cell_result(cell: AdjustedCell) -> CellResult:
    values = cell.adjusted.at_tested_size
    return CellResult(
        str(cell.key),
        *cell.key,
        gqi=cell.gqi,
        gqi_factor=cell.gqi_factor,
        summary=summarize(values, cell.broke),
        histogram=histogram(values, CLASS_WIDTHS[cell.key.property]),
        steps=cell.adjusted.steps,
    )


def _by_size(
    grade: Grade, values: Mapping[str, Characteristic], cells: Collection[CellKey]
) -> dict[str, dict[str, DesignValue]]:
    two_inch = all(dressed_thickness(key.size) == 1.5 for key in cells if key.property != "moe")
    tested = {key.size for key in cells}
    every = {size for size in {*_TABLE_SIZES, *tested} if is_made_in(grade, size)}
    every |= {key.size for key in cells if key.grade == grade}
    table: dict[str, dict[str, DesignValue]] = defaultdict(dict)
    for name, value in values.items():
        sizes = value.sizes or every
        for size in sizes:
            design = design_value(name, value.value, grade, size, thickness_factor=two_inch)
            # A flatwise value is that of the 3.5 in. width, which the tests must support too.
            if name == "mor" and dressed_thickness(size) == 1.5 and "2x4" in sizes:
                flat = design_value(name, value.value, grade, size, flatwise=True)
                design = replace(design, flatwise=flat.value)
            table[size][DESIGN_NAMES[name]] = design
    return {size: table[size] for size in sorted(table, key=lambda size: by_width(size)[::-1])}


def _piece_columns(cells: list[AdjustedCell], ratios: Floats) -> dict[str, Floats]:
    stages: dict[str, Floats] = defaultdict(lambda: np.full(len(ratios), np.nan))
    shared = {name: np.full(len(ratios), np.nan) for name in ("moisture", "width", "thickness")}
    # MOE goes first, since a strength's width is the one that its size adjustment used.
    for cell in sorted(cells, key=lambda cell: cell.key.property != "moe"):
        for stage, values in cell.adjusted.stages.items():
            stages[f"{cell.key.property}_{stage}"][cell.rows] = values
        for name, column in shared.items():
            column[cell.rows] = getattr(cell.adjusted, name)
    in_order = sorted(stages, key=lambda column: PROPERTIES.index(column[:3]))
    return {**{column: stages[column] for column in in_order}, "strength_ratio": ratios, **shared}
