"""The cells of a table's rows of values, column by column."""

from array import array
from collections.abc import Collection, Iterable, Iterator
from itertools import islice

import numpy as np

from ingrade import progress
from ingrade.tables import limits
from ingrade.tables.asides import Sifter
from ingrade.tables.cells import Cells, CellsBuilder, Indices, clean
from ingrade.tables.delimited import Row
from ingrade.tables.errors import KEPT, Findings, name_rows
from ingrade.tables.layout import Layout

_CHUNK = 500  # rows; few enough to be freed before the garbage collector looks at them


def read_body(
    layout: Layout, sifter: Sifter, places: Collection[int], needed: int, findings: Findings
) -> tuple[Indices, dict[int, Cells]]:
    """The rows' numbers, and the cells at `places`. Each row must reach the place `needed`."""
    numbers = array("i")
    builders = {place: CellsBuilder() for place in places}
    if layout.first_rows:
        rows = _aligned(sifter.values(), layout, needed, findings)
        while chunk := list(islice(rows, _CHUNK)):
            numbers.extend([number for number, _ in chunk])
            if len(numbers) > limits.ROWS:
                raise limits.too_many_rows()
            progress.report(progress.READING, len(numbers))
            for place, builder in builders.items():
                builder.extend([cells[place] for _, cells in chunk])
        findings.notes += sifter.notes()
    columns = {place: builders.pop(place).finish() for place in places}
    return np.frombuffer(numbers, np.int32), columns


def _aligned(rows: Iterable[Row], layout: Layout, needed: int, findings: Findings) -> Iterator[Row]:
    """Rows of the header's width, without those whose values may have slipped sideways."""
    width, separator = len(layout.headers), layout.separator
    named = max((place + 1 for place, text in enumerate(layout.headers) if text), default=0)
    open_ended = separator == "," and named < width
    short = array("i")
    for row in rows:
        number, cells = row
        count = len(cells)
        if count == width and not (open_ended and any(cells[named:])):
            yield row
            continue
        slipped = any(map(clean, cells[width:])) or (
            open_ended and any(clean(cell)[:1].isdigit() for cell in cells[named:])
        )
        if not separator or not (slipped or count <= needed):
            if separator and count < named:
                short.append(number)
            yield number, cells + [""] * (width - count)
        elif len(findings.problems) >= KEPT:
            findings.unlisted += 1
        else:
            cause = f"The row has {count} cell{'s' * (count > 1)}, and the header {named}."
            if slipped and separator == ",":
                cause += " A value with a comma in it needs quotation marks."
            findings.add(number, "", cause)
    if short:
        findings.notes.append(
            f"The last cells of {name_rows(short)} are absent, and read as empty."
        )
