"""Writing a table so that the reader gives the same values back."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain, islice

from ingrade.standards.units import UNITS
from ingrade.tables.labels import guard
from ingrade.tables.scales import in_base

Entered = Mapping[str, Sequence[str]]  # a piece's readings: {name: [digits, unit]}
_SHEET_DIGITS = 15  # a spreadsheet's number holds no more


class ReadingColumns:
    """A column for each property that some piece has, under its commonest unit."""

    def __init__(self, pieces: Iterable[Entered], order: Sequence[str]) -> None:
        units: dict[str, Counter[str]] = {name: Counter() for name in order}
        values: dict[str, list[float]] = {name: [] for name in order}
        for entered in pieces:
            for name, (digits, unit) in entered.items():
                units[name][unit] += 1
                values[name].append(in_base(float(digits), unit))
        self.units = {name: seen.most_common(1)[0][0] for name, seen in units.items() if seen}
        self._medians = {name: sorted(values[name])[len(values[name]) // 2] for name in self.units}

    def headers(self) -> list[str]:
        return [header(name, unit) for name, unit in self.units.items()]

    def cells(self, entered: Entered) -> list[object]:
        return [self._cell(name, *entered[name]) if name in entered else "" for name in self.units]

    def _cell(self, name: str, digits: str, unit: str) -> object:
        """A value far from the others keeps its unit, or the reader would take it for a slip."""
        median = self._medians[name]
        is_near = median / 5 <= in_base(float(digits), unit) <= median * 2.5
        if not unit or (unit == self.units[name] and is_near):
            return Decimal(digits)
        return Measured(f"{digits} {unit}")


class Measured(str):
    """A number with its unit: ours, and so not guarded as a user's text is."""


def header(name: str, unit: str) -> str:
    assert unit in UNITS
    return f"{name} ({'10^6 psi' if unit == 'Mpsi' else unit})" if unit else name


def for_sheet(value: object) -> object:
    if isinstance(value, Decimal) and len(value.as_tuple().digits) > _SHEET_DIGITS:
        return f"{value:f}"
    return _cell(value, formulas=False)


def csv_blocks(rows: Iterable[Sequence[object]]) -> Iterator[bytes]:
    """UTF-8 with a BOM, which a spreadsheet needs. No cell can be taken for a formula."""
    cells = ([_csv_cell(value) for value in row] for row in rows)
    for start in chain(["\ufeff"], iter(str, None)):
        text = io.StringIO()
        csv.writer(text).writerows(islice(cells, 2000))
        if not text.tell():
            return
        yield (start + text.getvalue()).encode(errors="replace")


def _csv_cell(value: object) -> object:
    return f"{value:f}" if isinstance(value, Decimal) else _cell(value, formulas=True)


def _cell(value: object, *, formulas: bool) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str) and not isinstance(value, Measured):
        return guard(value, formulas=formulas)
    return value
