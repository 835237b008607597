"""From the file's rows to one row a piece: filtered, filled down and unstacked."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

import numpy as np

from ingrade.tables import dates, limits
from ingrade.tables.cells import MISSING, TEXT, Cells, Column, Indices, Mask, clean
from ingrade.tables.coded import last_where
from ingrade.tables.errors import listing, name_rows, quote, refusal
from ingrade.tables.labels import spell
from ingrade.tables.spelling import parse_number

_OF_THE_SAMPLE = ("sample", "tested_at", "shift", "purpose", "mode", "line")


def is_missing(text: str) -> bool:
    return text.lower() in MISSING


def matching(cells: Cells, name: str | None, header: str, values: Sequence[str]) -> Mask:
    """The rows that hold any of the values, however they are spelled."""

    def plain(text: str) -> str | Decimal:
        text = spell(name, text)
        number = parse_number(text) if name not in ("lot", "sample", "piece") else None
        if number and not number.unit:
            return Decimal(number.digits("point"))
        return " ".join(text.casefold().split())

    wanted = set(map(plain, values))
    found = cells.test(lambda text: plain(text) in wanted)
    if not found.any():
        held = listing([quote(text) for text in dict.fromkeys(cells.distinct())], 20)
        cause = f"No row has {' or '.join(map(quote, values))}. The values are {held}."
        raise refusal(cause, column=header)
    return found


def with_clock(days: Cells, clocks: Cells) -> Cells:
    pairs, codes = np.unique(
        days.codes.astype(np.int64) * len(clocks.texts) + clocks.codes, return_inverse=True
    )
    texts = np.empty(len(pairs), TEXT)
    for index, pair in enumerate(pairs):
        day, clock = divmod(int(pair), len(clocks.texts))
        parts = clean(days.texts[day]), clean(clocks.texts[clock])
        texts[index] = dates.join(*("" if is_missing(part) else part for part in parts)).strip()
    return Cells(texts, codes)


def carry_days(days: Cells, order: Indices) -> Cells | None:
    """Where a date stands only on its day's first row, above several times or shifts.

    `order` places each row in its day, and is -1 for one that has no time or shift of its own. If
    it goes back, the next day may have begun, so nothing is carried.
    """
    if (days.texts != "").all():
        return None
    blank = days.test(lambda text: not text)
    carried = blank & (order >= 0)
    if not _stated_once(blank) or not carried.any():
        return None
    stated = np.flatnonzero(carried | ~blank)
    if (blank[stated][1:] & (np.diff(order[stated]) < 0)).any():
        return None
    return days.take(np.where(carried, last_where(~blank), np.arange(len(blank))))


def seconds(clocks: Cells) -> Indices:
    def since_midnight(text: str) -> int:
        with suppress(ValueError):
            if clock := dates.split(dates.join("", text))[1]:
                return 3600 * clock.hour + 60 * clock.minute + clock.second
        return -1

    return np.fromiter(map(since_midnight, clocks.distinct()), np.int32)[clocks.codes]


def turns(shifts: Cells) -> Indices:
    """Crews rotate, so shifts have no order."""
    return np.where(shifts.test(is_missing), -1, 0)


def _stated_once(blank: Mask) -> bool:
    """Only if no two filled rows are neighbours: otherwise a blank is just a lost value."""
    return bool(not blank[0] and blank.any() and (blank[1:] | blank[:-1]).all())


def fill_down(columns: dict[str, Column]) -> None:
    """Where a sample's label and time stand on its first row only, or in merged cells."""
    lead = columns.get("sample_uuid") or columns.get("sample") or columns.get("tested_at")
    if lead is None or (lead.cells.texts != "").all():
        return
    blank = lead.cells.test(lambda text: not text)
    if not _stated_once(blank):
        return
    own, first = np.arange(len(blank)), last_where(~blank)
    for name in _OF_THE_SAMPLE:
        if column := columns.get(name):
            empty = column.cells.test(lambda text: not text)
            columns[name] = replace(column, cells=column.cells.take(np.where(empty, first, own)))
    lead.note("rows with an empty cell were taken to continue the sample above.")


def unstack(
    columns: dict[str, Column], wide: Mapping[str, Mapping[int, Column]]
) -> tuple[dict[str, Column], Column, Column]:
    """One row a sample becomes one row a piece. Also gives each piece's number and its row's."""
    pieces = sorted({piece for parts in wide.values() for piece in parts})
    model = next(iter(next(iter(wide.values())).values()))
    count = len(model.rows)
    if count * len(pieces) > limits.ROWS * 5:
        raise limits.too_many_rows()
    nothing = Cells.alike("", count)
    stacked = {
        name: Cells.join([parts[piece].cells if piece in parts else nothing for piece in pieces])
        for name, parts in wide.items()
    }
    measured = [cells for name, cells in stacked.items() if name != "broke"]
    empty = np.logical_and.reduce([cells.test(is_missing) for cells in stacked.values()])
    empty = empty.reshape(count, len(pieces))
    if measured and empty.any():
        short = model.rows[empty.any(axis=1)].tolist()
        model.findings.notes.append(f"Fewer than {len(pieces)} pieces are in {name_rows(short)}.")
    empty[empty.all(axis=1), 0] = False  # a sample with no values must not vanish
    kept = np.flatnonzero(~empty.ravel())
    origin, position = np.divmod(kept, len(pieces))
    rows = model.rows[origin]

    def made(name: str, labels: Sequence[int] | Indices, codes: Indices) -> Column:
        cells = Cells(np.array(labels).astype(TEXT), codes)
        return Column(name, [name], cells, rows, model.findings, is_made_up=True)

    result = {
        name: replace(column, cells=column.cells.take(origin), rows=rows)
        for name, column in columns.items()
    }
    for name, parts in wide.items():
        headers = [parts[piece].header if piece in parts else f"{name} {piece}" for piece in pieces]
        cells = stacked[name].take(kept)
        result[name] = Column(name, headers, cells, rows, model.findings, position)
    return result, made("piece", pieces, position), made("sample", range(1, count + 1), origin)
