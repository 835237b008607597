"""Tables as a workbook. Text is written as text, so `=SUM(A1)` is never a formula."""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from itertools import chain, islice
from numbers import Real
from typing import Any

_MOST_ROWS = 1_048_575  # under the header; more go on to another sheet
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\'\0-\x1f]")


@dataclass(frozen=True)
class Sheet:
    """`formats` gives a column, by its place from 0, a number format such as `#,##0`.

    None and NaN are empty cells. A time is written as its own clock shows it. `charted` has the
    columns to draw against the first.
    """

    name: object
    header: Sequence[object]
    rows: Iterable[Sequence[object]]
    formats: Mapping[int, str] = field(default_factory=dict)
    charted: Sequence[int] = ()


def xlsx(sheets: Iterable[Sheet]) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"constant_memory": True, "remove_timezone": True}) as book:
        for sheet in sheets:
            rows = iter(sheet.rows)
            _write(book, sheet, islice(rows, _MOST_ROWS))
            for first in rows:
                _write(book, sheet, chain([first], islice(rows, _MOST_ROWS - 1)))
    return output.getvalue()


def _free_name(book: Any, wanted: object) -> str:
    base = _NOT_IN_A_NAME.sub(" ", str(wanted))[:31].strip() or "Sheet"
    taken = {page.name.lower() for page in book.worksheets()}
    names = chain([base], (f"{base[:26]} {number}" for number in range(2, len(taken) + 3)))
    return next(name for name in names if name.lower() not in taken)


def _write(book: Any, sheet: Sheet, rows: Iterable[Sequence[object]]) -> None:
    page = book.add_worksheet(_free_name(book, sheet.name))
    bold = book.add_format({"bold": True, "bottom": 1, "text_wrap": True, "valign": "top"})
    formats = {place: book.add_format({"num_format": f}) for place, f in sheet.formats.items()}
    day, moment = (book.add_format({"num_format": f"yyyy-mm-dd{t}"}) for t in ("", " hh:mm"))
    widths = dict.fromkeys(range(len(sheet.header)), 12)
    page.freeze_panes(1, 0)
    page.repeat_rows(0)
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.set_footer("&L&A&R&P / &N")  # the sheet's name, and the page's number
    for column, title in enumerate(sheet.header):
        page.write_string(0, column, str(title), bold)
    last = 0
    for last, row in enumerate(rows, 1):
        for column, value in enumerate(row):
            if value is None or value == "":
                continue
            if isinstance(value, bool):
                page.write_boolean(last, column, value)
            elif isinstance(value, float | int | Decimal | Fraction | Real):
                if math.isfinite(value):
                    page.write_number(last, column, float(value), formats.get(column))
            elif isinstance(value, date):
                page.write_datetime(
                    last, column, value, moment if isinstance(value, datetime) else day
                )
                widths[column] = 17
            else:
                page.write_string(last, column, text := str(value))
                widths[column] = max(widths.get(column, 0), min(len(text) + 1, 70))
    for column, width in widths.items():
        page.set_column(column, column, width)
    if last and sheet.header:
        page.autofilter(0, 0, last, len(sheet.header) - 1)
    if last:
        _draw(book, page, sheet, last)


def _draw(book: Any, page: Any, sheet: Sheet, last: int) -> None:
    for place, column in enumerate(sheet.charted):
        chart = book.add_chart({"type": "line"})
        cells = {"categories": 0, "values": column}
        series = {part: [page.name, 1, at, last, at] for part, at in cells.items()}
        # The title is a reference, since a title given as text may be read as a formula.
        chart.add_series(series | {"name": [page.name, 0, column], "line": {"width": 1.25}})
        chart.set_x_axis({"text_axis": True, "num_format": "yyyy-mm-dd"})
        chart.set_legend({"none": True})
        chart.show_blanks_as("span")
        page.insert_chart(1 + 16 * place, len(sheet.header) + 1, chart, {"x_scale": 1.5})
