"""Rows from text: CSV, TSV, or cells pasted from a spreadsheet."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import chain

from ingrade.tables import limits
from ingrade.tables.errors import refusal

Row = tuple[int, list[str]]  # its number as the user sees it, and its cells

# In order of preference: a comma also occurs inside headers and numbers.
SEPARATORS = "\t;,|"
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
# Some programs give a web page, or XML, the ending .xls.
_MARKUP = re.compile(rb"(\xef\xbb\xbf)?\s{0,99}<(\?xml|!doctype|html|table)", re.IGNORECASE)
_NOT_A_TABLE = "This isn't a table that can be read. Save it as CSV, XLSX, XLS or ODS."
_DAMAGED = (
    "The row holds a NUL character, as after a power cut or a bad copy. Check it, and remove that."
)
_END = "\0"  # never in the text, so it shows whether the last quotation was closed


def find_encoding(data: bytes, given: str | None) -> str:
    """A byte-order mark, then the user's word, then strict UTF-8, then cp1252."""
    if data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")) or _MARKUP.match(data):
        raise refusal(_NOT_A_TABLE)
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    known = marked or given or _unmarked_utf16(data[:2000])
    for encoding in [known] if known else ["utf-8", "cp1252"]:
        try:
            _check(data, encoding)
        except UnicodeError:
            continue
        return encoding
    raise refusal(f"The text isn't {known or 'UTF-8 or cp1252'}. Name its encoding (--encoding).")


def _unmarked_utf16(start: bytes) -> str | None:
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None


def _check(data: bytes, encoding: str) -> None:
    """One quick pass, so that a file past a limit is refused before it is parsed."""
    text = io.TextIOWrapper(io.BytesIO(data), encoding)
    lines = 0
    while block := text.read(limits.LINE_BYTES):
        ends = block.count("\n")
        before, nul, _after = block.partition("\0")
        if nul and (lines or "\n" in before) and "".join(before.split()).isprintable():
            raise refusal(_DAMAGED, row=lines + before.count("\n") + 1)
        if nul or (len(block) == limits.LINE_BYTES and not ends):
            raise refusal(_NOT_A_TABLE)
        lines += ends
        if lines > limits.ROWS + limits.HEAD_ROWS:
            raise limits.too_many_rows()


def split_rows(data: bytes, encoding: str, separator: str) -> Iterator[Row]:
    lines = chain(io.TextIOWrapper(io.BytesIO(data), encoding), [_END])
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if cells and cells[-1] == _END:
                return
            if reader.line_num > number and _swallowed_rows(cells, separator):
                break
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise refusal(
            "A cell is too long. Look for a quotation mark that isn't closed.", row=number
        ) from None
    raise refusal("A quotation mark opens here and isn't closed.", row=number)


def _swallowed_rows(cells: list[str], separator: str) -> bool:
    """A stray quotation mark takes the rows below into its cell, and they would be lost."""
    if cells[-1].endswith(_END):
        return True
    return any(
        line.count(separator) >= len(cells) - 1
        and any(part.strip()[:1].isdigit() for part in line.split(separator)[:-1] or [line])
        for cell in cells
        for line in cell.split("\n")[1:]
    )
