"""What the commands that read test results share."""

import argparse
import math
from collections.abc import Iterable
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.d1990.names import STRENGTHS
from ingrade.tables import Table, TableError


def add_property(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--property",
        type=str.lower,
        choices=(*STRENGTHS, "moe"),
        required=True,
        help="the column to analyse",
    )


def positive(text: str) -> float:
    """An option's type."""
    if not (value := finite(text)) > 0:
        raise argparse.ArgumentTypeError(f"{text!r} isn't above zero")
    return value


def finite(text: str) -> float:
    """An option's type."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"{text!r} isn't a number")
    return value


def refuse(table: Table, chosen: NDArray[np.bool_], column: str, cause: str) -> None:
    if chosen.any():
        raise TableError([table.problem(i, column, cause) for i in np.flatnonzero(chosen).tolist()])


def read_results(table: Table, name: str) -> NDArray[np.float64]:
    values = table.floats(name)
    cause = f"The {name.upper()} must be above zero. Leave the cell blank if it wasn't measured."
    refuse(table, values <= 0, name, cause)
    return values


def read_breaks(table: Table, name: str) -> NDArray[np.bool_]:
    """Whether each value is the piece's own. E always is; a survivor's strength is not."""
    if name not in STRENGTHS or not table.has("broke"):
        return np.ones(len(table), dtype=bool)
    flags, measured = table.flags("broke"), ~np.isnan(table.floats(name))
    blank = np.array([flag is None for flag in flags])
    if blank.all():
        return blank
    cause = (
        f"Say whether the piece broke: its {name.upper()} may be only a stress that it survived."
    )
    refuse(table, blank & measured, "broke", cause)
    return np.where(measured, [bool(flag) for flag in flags], True)


def read_strengths(table: Table, name: str) -> NDArray[np.float64]:
    """For calculations that need every piece's own value."""
    cause = (
        f"The piece didn't break, so its {name.upper()} is unknown. This needs every piece tested "
        "to failure; leaving out the survivors would leave only the weak."
    )
    refuse(table, ~read_breaks(table, name), "broke", cause)
    return read_results(table, name)


def note_gaps(table: Table, name: str) -> list[str]:
    gaps = int(np.isnan(table.floats(name)).sum())
    note = f"{table.name}: left out, for having no {name.upper()}: {gaps} of {len(table)} rows."
    return [note] if gaps else []


def note_mixture(table: Table, name: str, columns: Iterable[str]) -> list[str]:
    return [
        f"{table.name} mixes more than one {column}: {', '.join(found[:5])}. Pick one with --where."
        for column in columns
        if len(found := labels(table, name, column)) > 1
    ]


def labels(table: Table, name: str, column: str) -> list[str]:
    """The different texts in a column, among the pieces that have the property."""
    measured = (~np.isnan(table.floats(name))).tolist()
    return sorted(
        {text for text, has in zip(table.texts(column), measured, strict=True) if has and text}
    )


def piece_names(table: Table) -> list[str]:
    return [
        f"{piece} (row {row})" if piece else f"in row {row}"
        for piece, row in zip(table.texts("piece"), table.rows, strict=True)
    ]


def figure(value: float | None, form: str = ",.0f") -> str:
    return "-" if value is None else format(value, form)


def choice(kind: type[StrEnum]) -> dict[str, Any]:
    """An option's choices, of which the first is the default."""
    values = [member.value for member in kind]
    return {"choices": values, "default": values[0], "type": str.lower}
