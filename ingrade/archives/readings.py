"""Test values as they were entered: a column for each, and another for its unit."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from ingrade.archives.tables import Row

Entered = Mapping[str, Sequence[str]]
_UNIT = "_unit"
_NUMBER = re.compile(r"-?[0-9]{1,400}(\.[0-9]{1,400})?")


def names_in(pieces: Iterable[Entered]) -> list[str]:
    return sorted({name for entered in pieces for name in entered})


def columns(names: Sequence[str]) -> list[str]:
    return [column for name in names for column in (name, name + _UNIT)]


def cells(entered: Entered, names: Sequence[str]) -> Iterator[object]:
    for name in names:
        reading = entered.get(name)
        yield from (Decimal(reading[0]), reading[1]) if reading else (None, None)


def entered_in(row: Row) -> dict[str, list[str]]:
    names = (column.removesuffix(_UNIT) for column in row if column.endswith(_UNIT))
    entered = {name: [row[name], row[name + _UNIT]] for name in names if row[name]}
    for name, (value, _) in entered.items():
        if not _NUMBER.fullmatch(value):
            raise ValueError(f"the {name} {value[:40]!r} is not a plain number")
    return entered
