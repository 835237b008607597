"""A column of measured values: as entered, and converted exactly."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import SupportsIndex

import numpy as np

from ingrade.standards.units import BASE_UNITS, UNITS, Reading, to_base
from ingrade.tables.cells import Cells, Column, Indices, Mask
from ingrade.tables.digits import NO_UNIT, UNIT_NAMES, Digits, Style, exact
from ingrade.tables.plausibility import Floats, check_scale, median_of, settle_unit
from ingrade.tables.scales import ANY, SCALES, in_base, infer_unit, within

_WHOLE = re.compile(r"[1-9][0-9]*")
_PLAIN = re.compile(r"(?:[1-9][0-9]*|0)(?:\.[0-9]+)?")
_SIGNED = ("load", "uts", "ucs", "deflection")  # a test machine's sign is only a direction


@dataclass(frozen=True)
class Quantities:
    """For each of a column's texts, its unit and its value in the base unit."""

    unit: str
    units: Indices
    values: Floats
    mark: str
    unsigned: bool
    own_unit: Mask

    def readings(self, cells: Cells) -> list[Reading | None]:
        readings: list[Reading | None] = [None] * len(self.values)
        for index in np.flatnonzero(~np.isnan(self.values)).tolist():
            readings[index] = Reading(self.entered(cells, index), UNIT_NAMES[self.units[index]])
        return readings

    def convert(self, cells: Cells, unit: str) -> None:
        """Exactly, with one rounding at the end: 1.23 Mpsi is 1230000.0."""
        top, bottom = UNITS[unit][1].as_integer_ratio()
        offset = int(to_base(0, unit))
        chosen = (self.units == UNIT_NAMES.index(unit)) & ~np.isnan(self.values)
        ratios = (self.entered(cells, i).as_integer_ratio() for i in np.flatnonzero(chosen))
        converted = ((n * top + offset * d * bottom) / (d * bottom) for n, d in ratios)
        self.values[chosen] = np.fromiter(converted, np.float64)

    def entered(self, cells: Cells, index: SupportsIndex) -> Decimal:
        value = exact(cells.texts[index], self.mark)
        return value.copy_abs() if self.unsigned else value


@dataclass(frozen=True)
class Entered:
    """A column's values as they were written, to be taken some rows at a time."""

    quantities: Quantities
    cells: Cells

    def at(self, rows: Indices) -> tuple[list[tuple[str, str] | None], Indices]:
        """The distinct digits and units in these rows, and which of them each row has."""
        used, codes = np.unique(self.cells.codes[rows], return_inverse=True)
        found = self.quantities
        are_missing = np.isnan(found.values[used]).tolist()
        units = map(UNIT_NAMES.__getitem__, found.units[used].tolist())
        is_plain = _PLAIN.fullmatch if found.mark == "point" else _WHOLE.fullmatch
        texts = zip(used.tolist(), self.cells.texts[used].tolist(), units, are_missing, strict=True)
        return [
            None if missing else (text if is_plain(text) else self._digits(index), unit)
            for index, text, unit, missing in texts
        ], codes

    def _digits(self, index: int) -> str:
        return f"{self.quantities.entered(self.cells, index):f}"


def read_quantities(
    column: Column, dimension: str, stated: str | None, style: Style, *, insisted: bool
) -> Quantities | None:
    """`stated` is the unit from the header or, if `insisted`, from the user."""
    parsed = Digits(column, dimension)
    own_unit = parsed.units != NO_UNIT
    scale = SCALES.get(column.name, ANY)

    def fits(values: Floats) -> bool:
        median = median_of(column, np.abs(values))
        unit = stated or (UNIT_NAMES[parsed.units.max()] if own_unit.any() else None)
        if unit:
            return within(in_base(median, unit), scale.usual)
        return infer_unit(column.name, dimension, median) is not None

    mark = parsed.settle(style, fits)
    if mark is None:
        return None
    units, values = parsed.units, parsed.values[mark]
    if unsigned := _sign_is_direction(column.name, values):
        column.note("negative values were read without their sign.")
        values = np.abs(values)
    bare = np.where(own_unit, np.nan, values)
    in_cells = [UNIT_NAMES[code] for code in np.unique(units[own_unit])]
    unit = settle_unit(column, dimension, bare, stated, in_cells, insisted)
    if unit is None:
        return None
    units[~own_unit] = UNIT_NAMES.index(unit)
    quantities = Quantities(unit, units, values, mark, unsigned, own_unit)
    for foreign in {unit, *in_cells} - {BASE_UNITS[dimension]}:
        quantities.convert(column.cells, foreign)
    if scale is not ANY:
        check_scale(column, values, own_unit, unit, insisted)
    return quantities


def _sign_is_direction(name: str, values: Floats) -> bool:
    # One column of loads may hold both bending and tension.
    return name in _SIGNED and bool(
        (values < 0).any() and (name == "load" or not (values > 0).any())
    )
