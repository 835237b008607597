"""What the size of a column's values says: their unit, and which of them are slips."""

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.units import BASE_UNITS, UNITS
from ingrade.tables.cells import Column, Mask
from ingrade.tables.errors import quote
from ingrade.tables.scales import ANY, SCALES, in_base, infer_unit, likely_units
from ingrade.tables.spelling import all_units, units_of

Floats = NDArray[np.float64]

_STRENGTHS = ("mor", "uts", "ucs")


def median_of(column: Column, values: Floats) -> float:
    """Over the rows, and always one of the values, so that two scales give no third."""
    by_row = values[column.cells.codes]
    present = by_row[~np.isnan(by_row)]
    if column.name != "temperature" and (present > 0).any():
        present = present[present > 0]
    middle = len(present) // 2
    return float(np.partition(present, middle)[middle]) if len(present) else np.nan


def settle_unit(
    column: Column,
    dimension: str,
    bare: Floats,
    stated: str | None,
    in_cells: list[str],
    insisted: bool,
) -> str | None:
    """The unit of the cells that have none of their own."""
    name, median = column.name, median_of(column, bare)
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
        cause = f"The header says {stated}, but {doubt} Give the column's unit ({option})."
        column.ask_unit(cause, [*likely, stated])
        return None
    unit = infer_unit(name, dimension, median)
    if len(in_cells) == 1 and in_cells[0] in likely and unit in (None, in_cells[0]):
        column.note(f"values with no unit were read in {in_cells[0]}, like the others.")
        return in_cells[0]
    if unit is None or len(set(in_cells) & set(likely) - {unit}) > 0:
        choice = f"may be in {' or '.join(likely)}" if likely else "fit no unit well"
        choice += "" if likely else f" ({units_of(dimension)})"
        column.ask_unit(
            f"No unit is given, and values around {median:.10g} {choice}. "
            f"Put the unit in the header, or give the column's unit ({option}).",
            likely or all_units(dimension),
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


def check_scale(column: Column, values: Floats, own_unit: Mask, unit: str, insisted: bool) -> None:
    name, scale = column.name, SCALES[column.name]
    median = median_of(column, values)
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
