"""The cells of the columns that were asked for, one row a piece."""

from collections.abc import Mapping

import numpy as np

from ingrade.tables import arrange
from ingrade.tables.body import read_body
from ingrade.tables.cells import Column
from ingrade.tables.errors import Findings, name_rows, refusal
from ingrade.tables.labels import check_labels
from ingrade.tables.layout import Layout
from ingrade.tables.mapping import RESULTS, Mapper, Source
from ingrade.tables.request import Request


def locate(
    layout: Layout, request: Request, findings: Findings
) -> tuple[dict[str, Source], dict[int, list[str]]]:
    """Where our columns are, and the values to keep in each column that is filtered."""
    mapper = Mapper(layout.headers, request, findings)
    sources = mapper.sources()
    for name in request.required:
        named = request.named.get(name)
        if name not in sources and not (named and named.header) and not mapper.find(name):
            findings.add(
                None,
                "",
                f"There is no column for {name}. {mapper.offer()} "
                f"Rename one, or say which it is (--column {name}=HEADER).",
                mapper.which(name),
            )
    filters = {
        place: values
        for header, values in request.where.items()
        if (place := mapper.filter_place(header)) is not None
    }
    return sources, filters


def gather(
    layout: Layout,
    sources: Mapping[str, Source],
    filters: Mapping[int, list[str]],
    request: Request,
    findings: Findings,
) -> dict[str, Column]:
    places = {place for source in sources.values() for place in source.places}
    places |= {source.clock for source in sources.values() if source.clock is not None}
    first = {name: min(source.places) for name, source in sources.items()}
    a_result = min((first[name] for name in RESULTS if name in first), default=0)
    needed = max([a_result, *(first[name] for name in request.required)])
    rows, cells = read_body(layout, request.vocabulary, places | set(filters), needed, findings)
    if not len(rows):
        findings.raise_problems()
        raise refusal("There are no rows of values below the header.")

    def column(name: str, place: int, clock: int | None = None) -> Column:
        if clock is None:
            return Column(name, [layout.headers[place]], cells[place], rows, findings)
        untimed = cells[clock].test(arrange.is_missing) & cells[place].test(_is_date_only)
        if untimed.any():
            findings.notes.append(
                f"No time of day is in {name_rows(rows[untimed].tolist())}, so midnight was taken."
            )
        header = f"{layout.headers[place]} and {layout.headers[clock]}"
        return Column(
            name, [header], arrange.with_clock(cells[place], cells[clock]), rows, findings
        )

    if filters:
        kept = np.ones(len(rows), bool)
        for place, values in filters.items():
            header = layout.headers[place]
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
    findings.notes.append(
        f"Each row was read as a sample, with its pieces in {columns[next(iter(wide))].header}."
    )
    return {made.name: made for made in (piece, sample) if made.name in request.wanted} | columns


def _is_date_only(text: str) -> bool:
    return not arrange.is_missing(text) and (":" not in text or text.endswith("T00:00:00"))
