"""An uploaded file, as the rows that a data set keeps."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from derivation.commands import common
from derivation.models import DataSet
from derivation.models.pieces import LABELS
from ingrade.reports import Sheet
from ingrade.standards import InputError
from ingrade.standards.d1990.names import PROPERTIES, STRENGTHS
from ingrade.standards.d1990.pieces import LOADS, MEASURES, Pieces
from ingrade.tables import ReadOptions, Table, read_table
from ingrade.tables.names import TEXT
from ingrade.tables.writing import ReadingColumns

# The items of GTR-126 C.3.2 that are kept, though no calculation uses them.
_RECORDED = {
    "ambient_temperature": "temperature",
    "rings_per_inch": "number",
    "summerwood": "percent",
    "loading_rate": "number",
    "specific_gravity": "number",
    "time_to_failure": "number",
}
QUANTITIES = (*PROPERTIES, *MEASURES, *LOADS, *_RECORDED)
TEXTS = (*LABELS, "note")
FIELDS = ("number", "row", *TEXTS, "broke", "entered")


def read_file(content: bytes, name: str, options: ReadOptions) -> Table:
    table = read_table(
        content,
        name=name,
        required=[],
        optional=[*QUANTITIES, *TEXTS, "broke"],
        quantities={"deflection_load": "force", "pith": TEXT, **_RECORDED},
        options=options,
    )
    for column in PROPERTIES:
        common.read_results(table, column)
        if column in STRENGTHS:
            common.read_breaks(table, column)
    if all(np.isnan(table.floats(column)).all() for column in (*PROPERTIES, "load")):
        raise InputError(f"{name} has no MOR, UTS, UCS, MOE or load.", field="file")
    return table


def rows_of(table: Table) -> Iterator[tuple[Any, ...]]:
    """In the order of `FIELDS`."""
    columns = {name: table.readings(name) for name in QUANTITIES if table.has(name)}
    entered = (
        {name: [f"{r.value:f}", r.unit] for name, r in zip(columns, readings, strict=True) if r}
        for readings in zip(*columns.values(), strict=True)
    )
    numbers = range(1, len(table) + 1)
    texts = map(table.texts, TEXTS)
    return zip(numbers, table.rows, *texts, table.flags("broke"), entered, strict=True)


def measured(table: Table, span: float | None) -> Pieces:
    given: dict[str, Any] = {name: table.floats(name) for name in (*PROPERTIES, *MEASURES, *LOADS)}
    if span:
        given["span"] = np.where(np.isnan(given["span"]), span, given["span"])
    return Pieces(**given, names=common.piece_names(table))


def sheet_of(data_set: DataSet) -> Sheet:
    """Its pieces as they were entered, under our headers."""
    pieces = data_set.batch.pieces.all()
    readings = ReadingColumns(pieces.values_list("entered", flat=True).iterator(), QUANTITIES)
    plain = [name for name in (*TEXTS, "broke") if name in data_set.headers]
    rows = (
        [*texts, *readings.cells(entered)]
        for entered, *texts in pieces.values_list("entered", *plain).iterator()
    )
    return Sheet(data_set.name, [*plain, *readings.headers()], rows)
