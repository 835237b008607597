"""A column of measured values: its unit, its sign, and values that are far off its scale."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.units import BASE_UNITS, UNITS, Reading, to_base
from ingrade.tables.cells import Column, Indices, Mask, Texts
from ingrade.tables.digits import NO_UNIT, UNIT_NAMES, Digits, Style
from ingrade.tables.errors import quote
from ingrade.tables.scales import ANY, SCALES, in_base, infer_unit, likely_units, within
from ingrade.tables.spelling import units_of

Floats = NDArray[np.float64]

_SIGNED = ("load", "uts", "ucs", "deflection")  # a test machine's sign is only a direction
_STRENGTHS = ("mor", "uts", "ucs")


@dataclass(frozen=True)
class Quantities:
    """For each of a column's texts: its digits, its unit, and its value in the base unit."""

    unit: str
    digits: Texts
    units: Indices
    values: Floats

    def readings(self) -> list[Reading | None]:
        return [
            None if digits == "nan" else Reading(Decimal(digits), UNIT_NAMES[unit])
            for digits, unit in zip(self.digits, self.units.tolist(), strict=True)
        ]


def read_quantities(
    column: Column, dimension: str, stated: str | None, style: Style, *, insisted: bool
) -> Quantities | None:
    """`stated` is the unit from the header or, if `insisted`, from the user."""
    parsed = Digits(column, dimension)
    own_unit = parsed.units != NO_UNIT
    scale = SCALES.get(column.name, ANY)

    def fits(values: Floats) -> bool:
        median = _median(column, np.abs(values))
        unit = stated or (UNIT_NAMES[parsed.units.max()] if own_unit.any() else None)
        if unit:
            return within(in_base(median, unit), scale.usual)
        return infer_unit(column.name, dimension, median) is not None

    digits = parsed.settle(style, fits)
    if digits is None:
        return None
    units = parsed.units
    digits = _without_direction(column, digits)
    values = digits.astype(np.float64)
    bare = np.where(own_unit, np.nan, values)
    in_cells = [UNIT_NAMES[code] for code in np.unique(units[own_unit])]
    unit = _settle_unit(column, dimension, bare, stated, in_cells, insisted)
    if unit is None:
        return None
    units[~own_unit] = UNIT_NAMES.index(unit)
    for code in np.unique(units):
        if UNIT_NAMES[code] != BASE_UNITS[dimension]:
            chosen = (units == code) & ~np.isnan(values)
            values[chosen] = _convert(digits[chosen], UNIT_NAMES[code])
    if scale is not ANY:
        _check_scale(column, values, own_unit, unit, insisted)
    return Quantities(unit, digits, units, values)


def _median(column: Column, values: Floats) -> float:
    """Over the rows, and always one of the values, so that two scales give no third."""
    by_row = values[column.cells.codes]
    present = by_row[~np.isnan(by_row)]
    if column.name != "temperature" and (present > 0).any():
        present = present[present > 0]
    middle = len(present) // 2
    return float(np.partition(present, middle)[middle]) if len(present) else np.nan


def _without_direction(column: Column, digits: Texts) -> Texts:
    if column.name not in _SIGNED:
        return digits
    values = digits.astype(np.float64)
    # One column of loads may hold both bending and tension.
    if (values < 0).any() and (column.name == "load" or not (values > 0).any()):
        column.note("negative values were read without their sign.")
        return np.strings.lstrip(digits, "-")
    return digits


def _settle_unit(
    column: Column,
    dimension: str,
    bare: Floats,
    stated: str | None,
    in_cells: list[str],
    insisted: bool,
) -> str | None:
    """The unit of the cells that have none of their own."""
    name, median = column.name, _median(column, bare)
    scale = SCALES.get(name, ANY)
    if np.isnan(median) or (median <= 0 and scale.possible[0] > 0):
        return stated or next(iter(in_cells), BASE_UNITS[dimension])
    likely = likely_units(name, dimension, median)
    option = f"--column {_option(column)}:{likely[0] if likely else 'UNIT'}"
    if stated:
        if scale.allows_median(in_base(median, stated)):
            return stated
        doubt = f"values around {median:.10g} {stated} are implausible for {name}."
        if insisted:
            column.note(doubt)
            return stated
        column.ask(f"The header says {stated}, but {doubt} Give the column's unit ({option}).")
        return None
    unit = infer_unit(name, dimension, median)
    if len(in_cells) == 1 and in_cells[0] in likely and unit in (None, in_cells[0]):
        column.note(f"values with no unit were read in {in_cells[0]}, like the others.")
        return in_cells[0]
    if unit is None or len(set(in_cells) & set(likely) - {unit}) > 0:
        choice = f"may be in {' or '.join(likely)}" if likely else "fit no unit well"
        choice += "" if likely else f" ({units_of(dimension)})"
        column.ask(
            f"No unit is given, and values around {median:.10g} {choice}. "
            f"Put the unit in the header, or give the column's unit ({option})."
        )
        return None
    if unit == "Mpsi":
        column.note(f"no unit is given, so values around {median:.10g} were read in 10^6 psi.")
    elif unit == "°F" and median < 45:
        column.note(
            f"no unit is given, so values around {median:.10g} were read in °F. "
            f"If they are °C, give the column's unit (--column {_option(column)}:C)."
        )
    return unit


def _option(column: Column) -> str:
    """The header is left out where it would need quoting; the unit alone is enough."""
    simple = len(column.headers) == 1 and column.header.isalnum()
    return f"{column.name}={column.header if simple else ''}"


def _convert(digits: Texts, unit: str) -> Floats:
    """Exactly, with one rounding at the end: 1.23 Mpsi is 1230000.0."""
    top, bottom = UNITS[unit][1].as_integer_ratio()
    offset = int(to_base(0, unit))
    ratios = (Decimal(text).as_integer_ratio() for text in digits)
    exact = ((n * top + offset * d * bottom) / (d * bottom) for n, d in ratios)
    return np.fromiter(exact, np.float64, len(digits))


def _check_scale(column: Column, values: Floats, own_unit: Mask, unit: str, insisted: bool) -> None:
    name, scale = column.name, SCALES[column.name]
    median = _median(column, values)
    not_positive = (values <= 0) & (scale.possible[0] > 0)
    column.reject(
        not_positive,
        lambda text: (
            f"{quote(text)} can't be right: {name} is above zero. "
            "Leave the cell empty if there is no value."
        ),
    )
    off = np.zeros(len(values), bool)
    if scale.allows_median(median) or not insisted:
        off = (values < scale.possible[0]) | (values > scale.possible[1])
    if name != "temperature" and median > 0:
        low, high = (median * times for times in scale.spread)
        if name in _STRENGTHS:
            # The median of a few pieces may be a weak one, and says little of the strong.
            ceiling = max(3 * median, scale.usual[1])
            high = min(high, ceiling) if len(column.rows) >= 20 else ceiling
        off |= ((values < low) | (values > high)) & ~own_unit
    typical = f"{(median - in_base(0, unit)) / float(UNITS[unit][1]):.7g} {unit}"
    column.reject(
        off & ~not_positive,
        lambda text: (
            f"{quote(text)} is far off the scale of {name} (the median here is "
            f"{typical}). Check its decimal mark, or write its unit in the cell."
        ),
    )
