"""The cells of the columns that were asked for, one row a piece."""

from collections.abc import Mapping

import numpy as np

from ingrade.tables import arrange, dates
from ingrade.tables.asides import Sifter
from ingrade.tables.body import read_body
from ingrade.tables.cells import Cells, Column
from ingrade.tables.errors import Findings, name_rows, refusal
from ingrade.tables.labels import check_labels
from ingrade.tables.layout import Layout
from ingrade.tables.locate import unread_details
from ingrade.tables.mapping import RESULTS, Source
from ingrade.tables.names import TIME
from ingrade.tables.request import Request

# Tables that differ in one of these are never read as one.
_APART = ("grade", "size", "species", "mill", "line", "lot", "sample")
# What a form has in its rows before anything is tested.
_PRINTED = ("piece", "sample", "shift")


def gather(
    layout: Layout,
    sources: Mapping[str, Source],
    filters: Mapping[int, list[str]],
    request: Request,
    findings: Findings,
) -> dict[str, Column]:
    places = {place for source in sources.values() for place in source.places}
    places |= {source.clock for source in sources.values() if source.clock is not None}
    names, width = layout.names, len(layout.headers)
    above = {place for place in places | set(filters) if place >= width}
    first = {n: min(s.places) for n, s in sources.items() if not above.intersection(s.places)}
    a_result = min((first[name] for name in RESULTS if name in first), default=0)
    needed = max([a_result, *(first.get(name, 0) for name in request.required)])
    unread = unread_details(layout, sources, request)
    fixed = {names[place] for place in above} | {unread[n] for n in _APART if n in unread}
    sifter = Sifter(layout, request.vocabulary, fixed)
    rows, cells = read_body(layout, sifter, (places | set(filters)) - above, needed, findings)
    cells |= {place: Cells.alike(layout.details[names[place]], len(rows)) for place in above}
    if not len(rows):
        findings.raise_problems()
        raise refusal("There are no rows of values below the header.")

    def column(name: str, place: int, clock: int | None = None) -> Column:
        header = names[place]
        if request.kinds.get(name) == TIME:  # its unit row may say UTC, or dd/mm/yyyy
            header = f"{header} {''.join(layout.units[place : place + 1])}".strip(" -")
        if clock is None:
            return Column(name, [header], cells[place], rows, findings)
        untimed = cells[clock].test(arrange.is_missing) & cells[place].test(_is_date_only)
        if untimed.any():
            findings.notes.append(
                f"No time of day is in {name_rows(rows[untimed].tolist())}, so midnight was taken."
            )
        both = arrange.with_clock(cells[place], cells[clock])
        return Column(name, [f"{header} and {names[clock]}"], both, rows, findings)

    printed = {p for name in _PRINTED if name in sources for p in sources[name].places}
    if "tested_at" in sources and (
        used := _filled_in(cells, places - printed - above) or len(rows)
    ) < len(rows):
        findings.notes.append(f"Left out as not filled in: {name_rows(rows[used:].tolist())}.")
        rows, cells = rows[:used], {p: own.take(np.arange(used)) for p, own in cells.items()}

    if (when := sources.get("tested_at")) and (
        days := _carried_days(when, sources.get("shift"), cells)
    ):
        cells[when.places[0]] = days
        findings.notes.append(
            f"Column {names[when.places[0]]}: rows with an empty cell were given the date above."
        )

    if filters:
        kept = np.ones(len(rows), bool)
        for place, values in filters.items():
            header = names[place]
            name = request.vocabulary.identify(header)
            check_labels(column("filter", place))  # an error cell may hide a row that belongs
            kept &= arrange.matching(cells[place], name, header, values)
        if not kept.any():
            raise refusal("No row passes all of the filters (--where).")
        rows, cells = rows[kept], {place: cells[place].take(kept) for place in places}

    columns = {n: column(n, s.places[0], s.clock) for n, s in sources.items() if not s.pieces}
    wide = {
        name: {
            n: column(name, place) for n, place in zip(source.pieces, source.places, strict=True)
        }
        for name, source in sources.items()
        if source.pieces
    }
    if not wide:
        arrange.fill_down(columns)
        return columns
    columns, piece, sample = arrange.unstack(columns, wide)
    header = columns[min(wide, key=lambda name: name not in RESULTS)].header
    findings.notes.append(f"Each row was read as a sample, with its pieces in {header}.")
    return {made.name: made for made in (piece, sample) if made.name in request.wanted} | columns


def _filled_in(cells: Mapping[int, Cells], places: set[int]) -> int:
    """The count of rows, up to the last that has something in one of these places."""
    used = 0
    for own in map(cells.__getitem__, places):
        filled = (own.texts != "")[own.codes]
        used = max(used, len(filled) - int(filled[::-1].argmax()) if filled.any() else 0)
    return used


def _carried_days(when: Source, shift: Source | None, cells: Mapping[int, Cells]) -> Cells | None:
    days = cells[when.places[0]]
    if when.clock is not None:
        return arrange.carry_days(days, arrange.seconds(cells[when.clock]))
    if shift and not any(":" in text for text in days.distinct()):
        return arrange.carry_days(days, arrange.turns(cells[shift.places[0]]))
    return None


def _is_date_only(text: str) -> bool:
    return not arrange.is_missing(text) and ":" not in dates.without_midnight(text)
