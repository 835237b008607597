"""Sorting a data set into cells, and taking each to standard conditions (D1990 section 8)."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ingrade.standards.d1990._findings import Findings, Flags, Floats, listed
from ingrade.standards.d1990.cells import Cell
from ingrade.standards.d1990.conditions import Standardized, standardize
from ingrade.standards.d1990.gqi import GqiMethod, check_grade_quality
from ingrade.standards.d1990.names import (
    PROPERTIES,
    STRENGTHS,
    Grade,
    by_width,
    dressed_width,
    parse_grade,
)
from ingrade.standards.d1990.options import DerivationOptions
from ingrade.standards.d1990.pieces import MEASURES, Columns, Rows, rows_by, size_of
from ingrade.standards.d1990.strength_ratios import (
    UNMEASURED_SLOPE,
    formula_of,
    parse_failure_code,
    strength_ratio,
)
from ingrade.standards.errors import InputError
from ingrade.standards.steps import Diagnostic, Figure, Step


class CellKey(NamedTuple):
    species: str
    grade: Grade
    size: str
    property: str

    def __str__(self) -> str:
        return f"{self.species} {self.grade} {self.size} {self.property.upper()}".strip()


@dataclass(frozen=True, eq=False)
class AdjustedCell:
    key: CellKey
    rows: Rows
    broke: Flags
    gqi: float | None
    gqi_factor: float
    adjusted: Standardized


def sort_into_cells(data: Columns, found: Findings) -> dict[CellKey, Rows]:
    tested = data.has(*PROPERTIES)
    if not tested.any():
        raise InputError("No piece has a MOR, UTS, UCS or MOE, or a load to compute one from.")
    if not tested.all():
        found.check("results", "D1990 5.1.2", f"There is no result for {data.which(~tested)}.")
    grades = data.read(data.text["grade"], tested, _grade_of)
    sizes = data.read(data.size_keys(), tested, size_of)
    unnamed = np.array([not name for name in data.text["species"]])
    if (unnamed & tested).any() and (~unnamed & tested).any():
        cause = "there is no species, though other pieces have one (D1990 3.2.11)"
        raise InputError(f"For {data.which(unnamed & tested)}, {cause}.", field="species")
    has = {name: data.has(name) for name in PROPERTIES}
    cells = {
        CellKey(species, grade, size, name): rows[has[name][rows]]
        for (species, grade, size), rows in rows_by(
            [*zip(data.text["species"], grades, sizes, strict=True)], tested
        ).items()
        for name in PROPERTIES
        if grade and size and has[name][rows].any()
    }
    order = sorted(
        cells,
        key=lambda k: (
            k.species,
            [*Grade].index(k.grade),
            PROPERTIES.index(k.property),
            by_width(k.size),
        ),
    )
    return {key: cells[key] for key in order}


def _grade_of(text: str) -> Grade:
    if not text:
        raise InputError("There is no grade (D1990 3.2.11).", field="grade")
    return parse_grade(text)


def read_failures(data: Columns, cells: dict[CellKey, Rows], found: Findings) -> Floats:
    """Each piece's strength ratio. A piece whose code says that it didn't fail is marked so."""
    widths = np.full(data.n, np.nan)
    for key, rows in cells.items():
        measured = data.number["width"][rows]
        widths[rows] = np.where(np.isnan(measured), dressed_width(key.size), measured)
    codes = data.text["failure_code"]
    coded = np.array([bool(code) for code in codes]) & ~np.isnan(widths)
    kinds = data.read(codes, coded, parse_failure_code)
    data.broke &= np.array([kind is None or kind[0] != 0 for kind in kinds])
    keys = [*zip(codes, widths.tolist(), strict=True)]
    ratios = np.array(data.read(keys, coded, lambda key: strength_ratio(*key)), dtype=np.float64)
    # SRATIO rates this at 1 %, and one such piece can lift a small cell's GQI reduction.
    ratios[[kind == UNMEASURED_SLOPE for kind in kinds]] = np.nan
    if (ratios < 100).any():
        i = min(np.flatnonzero(ratios == np.nanmin(ratios)).tolist(), key=keys.__getitem__)
        inputs: dict[str, Figure] = {
            "piece": data.names[i],
            "failure code": codes[i],
            "width": float(widths[i]),
        }
        title, clause = "Strength ratio, the lowest", "GTR-126 Appendix 2"
        found.steps.append(Step(title, clause, inputs, float(ratios[i]), "%", formula_of(codes[i])))
    if (unusable := coded & np.isnan(ratios)).any():
        which = listed(sorted({codes[i] for i in np.flatnonzero(unusable).tolist()}))
        fault = (
            f"For {data.which(unusable)}, the failure code ({which}) is unknown or has no "
            "strength ratio, and is left out of the GQI."
        )
        found.check("failure_codes", "D1990 8.2.1", fault)
    if coded.any() and (blank := data.has(*STRENGTHS) & data.broke & ~coded).any():
        found.check(
            "failure_codes", "D1990 8.2.1", f"For {data.which(blank)}, there is no failure code."
        )
    return ratios


def grade_quality(
    cells: dict[CellKey, Rows], ratios: Floats, method: GqiMethod, found: Findings
) -> dict[CellKey, tuple[float | None, float]]:
    """Each cell's GQI and factor. MOE takes the bending cell's, or else the next strength's."""
    if np.isnan(ratios).all():
        found.skip(
            "gqi",
            "D1990 8.2",
            "No failure code gives a strength ratio, so the GQI check is not run.",
        )
        return dict.fromkeys(cells, (None, 1.0))
    source = {
        key: next(k for name in PROPERTIES if (k := key._replace(property=name)) in cells)
        if key.property == "moe"
        else key
        for key in cells
    }
    quality: dict[CellKey, tuple[float | None, float]] = {}
    for species, grade in dict.fromkeys((key.species, key.grade) for key in cells):
        own = [key for key in cells if (key.species, key.grade) == (species, grade)]
        checked = check_grade_quality(
            grade, {str(k): ratios[cells[k]] for k in own if source[k] == k}, method
        )
        found.steps += checked.steps
        found.diagnostics += checked.diagnostics
        quality |= {
            k: (checked.observed[str(source[k])], checked.factors[str(source[k])]) for k in own
        }
    return quality


def adjust_cells(
    data: Columns,
    cells: dict[CellKey, Rows],
    quality: dict[CellKey, tuple[float | None, float]],
    options: DerivationOptions,
    starting: Callable[[CellKey], None],
) -> list[AdjustedCell]:
    axial = data.axial

    def adjust(key: CellKey, normalizer: float | None) -> Standardized:
        rows = cells[key]
        measures = {name: data.number[name][rows] for name in MEASURES}
        if key.property == "moe":
            measures["span"] = np.where(axial[rows], np.nan, measures["span"])
        names = [data.names[i] for i in rows.tolist()]
        values = data.number[key.property][rows]
        cell = Cell(
            key.property, values, key.size, key.grade, key.species, pieces=names, **measures
        )
        try:
            return standardize(
                cell, options.adjustments, gqi_factor=quality[key][1], normalizer=normalizer
            )
        except InputError as error:
            raise InputError(f"{key}: {error}", field=error.field) from None

    def normalizer(key: CellKey) -> float | None:
        if not options.normalize or key.property == "moe":
            return None
        anchor = key._replace(grade=Grade.SS, size="2x4")
        if anchor not in cells or not data.broke[cells[anchor]].all():
            raise InputError(
                f"Normalizing needs the cell {anchor}, tested to failure (D1990 A1.3)."
            )
        return float(np.sort(adjust(anchor, None).at_tested_size).mean())

    adjusted = []
    for key, rows in cells.items():
        starting(key)
        broke = data.broke[rows] | (key.property == "moe")
        adjusted.append(AdjustedCell(key, rows, broke, *quality[key], adjust(key, normalizer(key))))
    return adjusted


def merged_diagnostics(cells: list[AdjustedCell], data: Columns) -> list[Diagnostic]:
    """One diagnostic for all the cells with the same finding, so that it buries no other."""
    where: dict[Diagnostic, list[AdjustedCell]] = defaultdict(list)
    pieces: dict[Diagnostic, set[int]] = defaultdict(set)
    for cell in cells:
        for diagnostic in cell.adjusted.diagnostics:
            kind = diagnostic
            if diagnostic in cell.adjusted.flagged:
                fault, chosen = cell.adjusted.flagged[diagnostic]
                kind = replace(diagnostic, detail=fault)
                pieces[kind].update(cell.rows[chosen].tolist())
            where[kind].append(cell)
    merged = []
    for kind, some in where.items():
        names, detail = [str(cell.key) for cell in some], kind.detail
        place = "Every cell" if 1 < len(names) == len(cells) else listed(names, 3)
        if rows := pieces[kind]:
            whole = all(rows.issuperset(cell.rows.tolist()) for cell in some)
            detail = f"For {'every piece' if whole else data.which(np.array([*rows]))}, {detail}."
        merged.append(replace(kind, detail=f"{place}: {detail}".removesuffix(": ")))
    return merged
