"""Finding the table in a file: its sheet or separator, its header and its unit row."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice, pairwise

from ingrade.standards.units import BASE_UNITS
from ingrade.tables import delimited, limits, workbooks
from ingrade.tables.cells import clean
from ingrade.tables.delimited import Row
from ingrade.tables.errors import Findings, Question, TableError, listing, quote, refusal
from ingrade.tables.headings import details_in, joined
from ingrade.tables.mapping import RESULTS, Mapper
from ingrade.tables.names import key
from ingrade.tables.request import Request
from ingrade.tables.spelling import parse_number, parse_unit

_A_DATE = re.compile(r"\d+[-/. ]\w+[-/. ]\d+|[A-Za-z]{3,9}\.? \d+,? \d{4}")
_WIDEST = 500  # columns of a row that are weighed in the search for the header


@dataclass
class Layout:
    above: list[list[str]]  # titles, which may come again on each printed page
    details: dict[str, str]  # the `name: value` lines among them
    headers: list[str]
    units: list[str]
    first_rows: list[Row]
    rest: Iterator[Row]
    separator: str | None  # None in a workbook
    score: tuple[int, ...]
    complete: bool  # has every required column

    @property
    def names(self) -> list[str]:
        """What a `Source` has its places in: the headers, and then the details."""
        return [*self.headers, *self.details]

    def rows(self) -> Iterator[Row]:
        return chain(self.first_rows, self.rest)

    def decimal_marks(self) -> set[str]:
        """The marks that the first rows prove, in any column."""
        cells = (cell for _, cells in self.first_rows for cell in cells[:_WIDEST])
        numbers = (parse_number(clean(cell)) for cell in cells)
        return {number.mark for number in numbers if number and number.mark}


def find_layout(data: bytes, request: Request, findings: Findings) -> Layout:
    choose = _choose_sheet if workbooks.is_workbook(data) else _choose_separator
    layout = choose(data, request, findings)
    if layout is None:
        raise refusal("The file is empty.")
    return layout


def _choose_separator(data: bytes, request: Request, findings: Findings) -> Layout | None:
    encoding = delimited.find_encoding(data, request.options.encoding)
    if encoding == "cp1252" and not request.options.encoding:
        findings.notes.append(
            "The text isn't UTF-8, so it was read as Windows cp1252. If names look wrong, "
            "name the encoding (--encoding)."
        )
    scores: dict[str, tuple[int, ...]] = dict.fromkeys(delimited.SEPARATORS, ())
    has_columns = False
    for separator in sorted(scores, key=lambda mark: -data.count(mark.encode(), 0, 4096)):
        head: list[Row] = []
        with suppress(TableError):  # quotation marks may pair up only under the right separator
            head.extend(islice(delimited.split_rows(data, encoding, separator), limits.HEAD_ROWS))
        if has_columns and all(len(cells) < 2 for _, cells in head):
            continue  # one column can't outscore several known ones, and searching it is slow
        layout = _lay_out(iter(head), request, separator)
        scores[separator] = _separator_score(layout) if layout else ()
        has_columns |= bool(layout and layout.complete and layout.score[1] > 1)
    best = max(scores, key=scores.__getitem__)
    return _lay_out(delimited.split_rows(data, encoding, best), request, best)


def _separator_score(layout: Layout) -> tuple[int, ...]:
    """`MOR, ksi` is one header or two, as the rows below it have it."""
    required, known, *rest = layout.score
    even = sum(len(cells) == len(layout.headers) for _, cells in layout.first_rows)
    return required, known, bool(required) and 2 * even > len(layout.first_rows), *rest


def _choose_sheet(data: bytes, request: Request, findings: Findings) -> Layout | None:
    sheets = workbooks.open_sheets(data)
    if wanted := request.options.sheet:
        chosen = [s for s in sheets if s.name.strip().casefold() == wanted.strip().casefold()]
        chosen += [s for number, s in enumerate(sheets, 1) if str(number) == wanted]
        if not chosen:
            names = listing([quote(sheet.name) for sheet in sheets], 30)
            which = Question.among("sheet", (sheet.name for sheet in sheets))
            raise refusal(
                f"There is no sheet {quote(wanted)}. The sheets are {names}.", question=which
            )
        return _lay_out(chosen[0].rows(), request, None)
    best: Layout | None = None
    fitting: list[str] = []
    for sheet in sheets:
        if sheet.visible and (layout := _lay_out(sheet.rows(), request, None)):
            fits = layout.complete and bool(layout.first_rows)
            if not fitting and (fits or best is None or layout.score > best.score):
                best = layout
            if fits:
                fitting.append(sheet.name)
    if len(fitting) > 1:
        raise refusal(
            f"Several sheets could be meant: {listing(list(map(quote, fitting)), 30)}. "
            "Choose the sheet (--sheet).",
            question=Question.among("sheet", fitting),
        )
    if fitting and len(sheets) > 1:
        findings.notes.append(f"Of {len(sheets)} sheets, {quote(fitting[0])} was read.")
    return best


def _lay_out(rows: Iterator[Row], request: Request, separator: str | None) -> Layout | None:
    filled = (row for row in rows if any(clean(cell).strip(",;|\t") for cell in row[1]))
    head = list(islice(filled, limits.HEAD_ROWS))
    if not head:
        return None
    at, score, complete = _find_header(head, request)
    cells, above, below = head[at][1], [cells for _, cells in head[:at]], head[at + 1 :]
    details = dict(detail for row in above for detail in details_in(row))
    if below and (both := joined(cells, below[0][1])):
        cells, above, below = both, [*above, cells, below[0][1]], below[1:]
    elif above and (both := joined(above[-1], cells)):
        cells, above = both, [*above, cells]
    headers = [" ".join(clean(cell).split()) for cell in cells]
    taken = set(map(key, headers))
    details = {name: value for name, value in details.items() if key(name) not in taken}
    mapper, needs = Mapper(headers[:_WIDEST], request, Findings(), details), _needs(request)
    complete |= bool(needs) and all(any(map(mapper.find, names)) for names in needs)
    units = [clean(cell) for cell in below[0][1]] if below else []
    if _is_unit_row(units, headers, request):
        below = below[1:]
    else:
        units = []
    return Layout(above, details, headers, units, below, rows, separator, score, complete)


def _needs(request: Request) -> list[list[str]]:
    """A caller that takes any of several results requires none, but the header has one of them."""
    needs = [[name] for name in request.required]
    if results := [name for name in request.wanted if name in (*RESULTS, "load")]:
        needs += [results] * (not set(results) & set(request.required))
    return needs


def _find_header(head: list[Row], request: Request) -> tuple[int, tuple[int, ...], bool]:
    """The row that names the most columns, above where the values begin."""
    best: tuple[int, tuple[int, ...], bool] = (0, (), False)
    rows_of_values, best_has_numbers = 0, False
    needs = _needs(request)
    for at, (_, raw) in enumerate(head):
        cells = [clean(cell) for cell in raw[:_WIDEST]]
        texts = [cell for cell in cells if cell and parse_number(cell) is None]
        words, numbers = len(texts), sum(map(bool, cells)) - len(texts)
        if best[2] and not best_has_numbers and numbers and len(raw) >= best[1][-1]:
            rows_of_values += 1
            if rows_of_values == 3:
                break
        if _states_a_date(cells, request):
            cells, texts, words = [], [], 0
        mapper = Mapper(cells, request, Findings())
        found = [names for names in needs if any(map(mapper.find, names))]
        # A line such as `Grade, No. 2, Shift, A` names columns too, but no result.
        has_result = not numbers and any(name in RESULTS for names in found for name in names)
        known = len(set(map(request.vocabulary.identify, texts)) - {None})
        # With nothing recognised, the best guess is the first full row of words.
        score = (2 * len(found) + has_result, known, -bool(numbers), words, len(raw))
        if score > best[1]:
            best = (at, score, len(found) == len(needs) and bool(found or known))
            rows_of_values, best_has_numbers = 0, bool(numbers)
    return best


def _states_a_date(cells: list[str], request: Request) -> bool:
    """`Date, 2026-01-05` is no header, though it may be the only row that names the date."""
    return any(
        _A_DATE.match(value) and request.vocabulary.rank("tested_at", name)
        for name, value in pairwise(filter(None, cells))
    )


def _is_unit_row(cells: list[str], headers: list[str], request: Request) -> bool:
    if any(cell[:1].isdigit() and not parse_unit(cell) for cell in cells):
        return False
    if len(cells) > 1 and not "".join(cells).strip("-\u2013\u2014"):  # no units, or a rule
        return True
    if any(cells) and all(cell[0] + cell[-1] in ("()", "[]") for cell in cells if cell):
        return True
    mapper = Mapper(headers, request, Findings())
    measured = (mapper.find(name) for name, kind in request.kinds.items() if kind in BASE_UNITS)
    places = {place for source in measured if source for place in source.places}
    return any(parse_unit(cell) for place, cell in enumerate(cells) if place in places)
