"""CSV that a spreadsheet opens safely, and that reads back as it was written."""

import csv
import hashlib
import io
import json
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from decimal import Decimal

Row = dict[str, str]
CHECK = "row_check"
# A spreadsheet would run these as formulas, so an apostrophe goes first. One that was already
# there gets another, so reading always takes one off.
_UNSAFE = re.compile(r"[\s'=+\-@\uff1d\uff0b\uff0d\uff20]")


def text_of(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case float():
            return "" if math.isnan(value) else repr(float(value))
        case Decimal():
            return f"{value:f}"
        case datetime():
            return value.astimezone(UTC).isoformat(timespec="microseconds")
    return str(value)


def flag_in(text: str) -> bool | None:
    return {"yes": True, "no": False, "": None}[text]


def _check(cells: Sequence[str]) -> str:
    """With a letter first, or a spreadsheet might take it for a number."""
    return "c" + hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:8]


def written(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """Each row ends with a check of its own, so that an edit can be found."""
    content = io.BytesIO()
    text = io.TextIOWrapper(content, "utf-8-sig", newline="")  # Excel needs the mark
    writer = csv.writer(text)
    writer.writerow([*columns, CHECK])
    for row in rows:
        cells = [f"'{v}" if isinstance(v, str) and _UNSAFE.match(v) else text_of(v) for v in row]
        writer.writerow([*cells, _check(cells)])
    text.flush()
    return content.getvalue()


def _lines(content: bytes) -> Iterator[list[str]]:
    return csv.reader(io.TextIOWrapper(io.BytesIO(content), "utf-8-sig", newline=""))


def read(content: bytes) -> Iterator[Row]:
    lines = _lines(content)
    columns = next(lines, [])[:-1]
    for cells in lines:
        yield {n: cell.removeprefix("'") for n, cell in zip(columns, cells[:-1], strict=True)}


def edited(content: bytes) -> Iterator[str]:
    """The rows that fail their check, numbered as a spreadsheet does."""
    lines = _lines(content)
    first = next(iter(next(lines, [])), "")
    for number, cells in enumerate(lines, 2):
        if cells[-1:] != [_check(cells[:-1])]:
            yield f"row {number} ({first} {''.join(cells[:1])[:40]})"
