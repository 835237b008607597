"""What calamine doesn't tell of a sheet: its error cells, and its extent before it is loaded.

calamine gives an error cell as an empty one, and sets aside memory for the whole rectangle, so that
one stray value in a far corner would end the process.
"""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from ingrade.tables import limits
from ingrade.tables.cells import UNCALCULATED, error_cell
from ingrade.tables.errors import refusal

Errors = dict[int, dict[int, str]]  # row from 1, column from 0

_REFERENCE = re.compile(r"([A-Za-z]+)(\d+)")


class _Sheet:
    def __init__(self) -> None:
        self.errors: Errors = defaultdict(dict)
        self.row = self.column = self.height = self.width = 0

    def reach(self, row: int, width: int) -> None:
        self.height, self.width = max(self.height, row), max(self.width, width)
        if row > limits.ROWS + limits.HEAD_ROWS:
            raise limits.too_many_rows()
        if self.height * self.width > limits.SHEET_CELLS:
            raise refusal(
                f"A sheet spans {self.height:,} rows by {self.width:,} columns, and the limit is "
                f"{limits.SHEET_CELLS:,} cells. Delete stray cells, or save the sheet as CSV."
            )


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _elements(part: IO[bytes], tag: str) -> Iterator[dict[str, str]]:
    for element in ElementTree.parse(part).iterfind(f".//{{*}}{tag}"):
        yield {name.rpartition("}")[2]: value for name, value in element.items()}


def xlsx_parts(archive: ZipFile) -> dict[str, str]:
    """The file within the archive that holds each sheet."""
    members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    with archive.open(members["xl/_rels/workbook.xml.rels"]) as part:
        paths = {
            link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:].lower()
            for link in _elements(part, "Relationship")
        }
    with archive.open(members["xl/workbook.xml"]) as part:
        return {
            s["name"]: members.get(paths.get(s["id"], ""), "") for s in _elements(part, "sheet")
        }


def xlsx(archive: ZipFile, parts: dict[str, str], name: str) -> Errors:
    sheet = _Sheet()
    parser = expat.ParserCreate()
    reference, kind, formula = "", "", False

    def place() -> tuple[int, int]:
        found = _REFERENCE.fullmatch(reference)
        if not found:
            return sheet.row, sheet.column
        column = 0
        for letter in found[1].upper():
            column = 26 * column + ord(letter) - 64
        return int(found[2]), column

    def mark(error: str | None) -> None:
        row, column = place()
        if error:
            sheet.errors[row][column - 1] = error
        else:
            sheet.errors[row].pop(column - 1, None)

    def value(text: str) -> None:
        parser.CharacterDataHandler = None
        if kind == "e":
            mark(text if error_cell(text) else "#ERROR!")
        elif formula:
            mark(None)

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal reference, kind, formula
        tag = _local(tag)
        if tag == "c":
            parser.CharacterDataHandler = None
            reference, kind, formula = attributes.get("r", ""), attributes.get("t", ""), False
            sheet.column += 1
        elif tag in ("v", "is"):
            row, sheet.column = place()
            if row > sheet.height or sheet.column > sheet.width:
                sheet.reach(row, sheet.column)
            if kind == "e" or formula:
                parser.CharacterDataHandler = value
        elif tag == "f" and kind not in ("str", "inlineStr"):
            formula = True  # one that gives text may rightly have an empty result
            sheet.reach(*place())
            mark(UNCALCULATED)
        elif tag == "row":
            sheet.row, sheet.column = int(attributes.get("r", sheet.row + 1)), 0
        elif tag == "extLst":  # formulas in here belong to formats, not to cells
            parser.StartElementHandler = None

    parser.StartElementHandler = start
    with archive.open(parts[name]) as part:
        parser.ParseFile(part)
    return sheet.errors


def ods(archive: ZipFile) -> dict[str, Errors]:
    sheets: dict[str, _Sheet] = {}
    sheet = _Sheet()
    rows = range(1, 1)

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal sheet, rows
        if tag == "table:table":
            sheet = sheets[attributes["table:name"]] = _Sheet()
            rows = range(1, 1)
        elif tag == "table:table-row":
            count = int(attributes.get("table:number-rows-repeated", 1))
            rows, sheet.column = range(rows.stop, rows.stop + count), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            count = int(attributes.get("table:number-columns-repeated", 1))
            columns = range(sheet.column, sheet.column + count)
            sheet.column = columns.stop
            kinds = {value for name, value in attributes.items() if _local(name) == "value-type"}
            if kinds:
                sheet.reach(rows.stop - 1, columns.stop)
            if "error" in kinds:
                for row in rows:
                    sheet.errors[row].update(dict.fromkeys(columns, "#ERROR!"))

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    with archive.open("content.xml") as part:
        parser.ParseFile(part)
    return {name: found.errors for name, found in sheets.items()}
