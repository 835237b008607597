"""A file that has been read: one row a piece, under our column names."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, tzinfo
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.units import Reading
from ingrade.tables.cells import Column, Indices, Mask
from ingrade.tables.coded import Coded
from ingrade.tables.errors import Problem
from ingrade.tables.labels import spell
from ingrade.tables.quantities import Entered, Quantities
from ingrade.tables.times import EPOCH, MICROSECOND, NO_TIME


@dataclass
class Parsed:
    """Each column's values, one for each of its distinct texts."""

    quantities: dict[str, Quantities] = field(default_factory=dict)
    flags: dict[str, list[bool | None]] = field(default_factory=dict)
    times: dict[str, NDArray[np.int64]] = field(default_factory=dict)
    zone: tzinfo = UTC


class Table:
    """A column that was asked for, but that the file lacks, reads as all missing."""

    def __init__(
        self,
        name: str,
        rows: Indices,
        notes: list[str],
        columns: Mapping[str, Column],
        parsed: Parsed,
        absent: Mapping[str, str],
        details: Mapping[str, str],
    ) -> None:
        self.name = name
        self.notes = notes
        self.details = details  # what a line above the header says of a column that is absent
        self._rows = rows
        self._columns = columns
        self._parsed = parsed
        self._absent = absent  # with the unit that each would have

    def __len__(self) -> int:
        return len(self._rows)

    @cached_property
    def rows(self) -> list[int]:
        """Each piece's row, numbered as the user sees it in the file."""
        rows: list[int] = self._rows.tolist()
        return rows

    def has(self, column: str) -> bool:
        return column in self._columns

    def is_made_up(self, column: str) -> bool:
        """Such numbers tell this file's rows apart, and mean nothing in another file."""
        return self.has(column) and self._columns[column].is_made_up

    def header(self, column: str) -> str:
        """The file's own name for the column."""
        return self._columns[column].header if self.has(column) else column

    def unit(self, column: str) -> str:
        """The unit that the file has it in. A cell may have another: see `readings`."""
        if column in self._absent:
            return self._absent[column]
        return self._parsed.quantities[column].unit if column in self._parsed.quantities else ""

    def floats(self, column: str) -> NDArray[np.float64]:
        """In psi, inches, pounds, °F or percent, with NaN for a missing value."""
        if column in self._absent:
            return np.full(len(self), np.nan)
        return self._parsed.quantities[column].values[self._columns[column].cells.codes]

    def has_own_unit(self, column: str) -> Mask:
        """A unit in the cell is how a user says that an odd value is right."""
        return self._parsed.quantities[column].own_unit[self._columns[column].cells.codes]

    def readings(self, column: str) -> list[Reading | None]:
        """Each value and its unit, as entered."""
        if column in self._absent:
            return [None] * len(self)
        cells = self._columns[column].cells
        return cells.spread(self._parsed.quantities[column].readings(cells))

    def texts(self, column: str) -> list[str]:
        if column in self._absent:
            return [""] * len(self)
        cells = self._columns[column].cells
        return cells.spread([spell(column, text) for text in cells.distinct()])

    def coded(self, column: str) -> Coded:
        """The texts, compactly: for a big file, in place of `texts`."""
        if column in self._absent:
            return Coded.blank(len(self))
        cells = self._columns[column].cells
        return Coded.of((spell(column, text) for text in cells.distinct()), cells.codes)

    def entered(self, column: str) -> Entered:
        """The readings, compactly: for a big file, in place of `readings`."""
        return Entered(self._parsed.quantities[column], self._columns[column].cells)

    def ticks(self, column: str) -> NDArray[np.int64]:
        """The times in microseconds since 1970, with `NO_TIME` for a missing one."""
        if column in self._absent:
            return np.full(len(self), NO_TIME)
        return self._parsed.times[column][self._columns[column].cells.codes]

    def time_range(self, column: str) -> list[str] | None:
        """The first and the last day, in the zone that the file was read in."""
        counts = self._parsed.times[column]
        if not len(counts := counts[counts != NO_TIME]):
            return None
        moments = (EPOCH + int(count) * MICROSECOND for count in (counts.min(), counts.max()))
        return [
            f"{moment.astimezone(self._parsed.zone):%d %b %Y}".lstrip("0") for moment in moments
        ]

    def answers(self, column: str) -> NDArray[np.int8]:
        """The flags as 1 and 0, with -1 for a missing one."""
        if column in self._absent:
            return np.full(len(self), -1, np.int8)
        flags = [-1 if flag is None else flag for flag in self._parsed.flags[column]]
        return np.array(flags, np.int8)[self._columns[column].cells.codes]

    def rows_at(self, indices: Indices | Mask) -> list[int]:
        rows: list[int] = self._rows[indices].tolist()
        return rows

    def flags(self, column: str) -> list[bool | None]:
        if column in self._absent:
            return [None] * len(self)
        return self._columns[column].cells.spread(self._parsed.flags[column])

    def times(self, column: str) -> list[datetime | None]:
        """In UTC."""
        if column in self._absent:
            return [None] * len(self)
        counts = self._parsed.times[column].tolist()
        moments = [None if count == NO_TIME else EPOCH + count * MICROSECOND for count in counts]
        return self._columns[column].cells.spread(moments)

    def problem(self, index: int, column: str, cause: str) -> Problem:
        """A problem with the piece at `index`, for a caller's own checks."""
        header = self._columns[column].header_at(index) if self.has(column) else column
        return Problem(int(self._rows[index]), header, cause, self.name)
