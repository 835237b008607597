"""Rows from XLSX, XLS and ODS workbooks, as text."""

import io
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any

import xlrd
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ingrade.tables import limits, survey
from ingrade.tables.delimited import Row
from ingrade.tables.errors import TableError, refusal

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Sheet:
    name: str
    visible: bool
    rows: Callable[[], Iterator[Row]]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def open_sheets(data: bytes) -> list[Sheet]:
    with _reading():
        return _zipped_sheets(data) if data.startswith(_ZIP) else _xls_sheets(data)


@contextmanager
def _reading() -> Iterator[None]:
    """A damaged file fails in these libraries in any number of ways, even as a Rust panic."""
    try:
        yield
    except TableError:
        raise
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise refusal(
            "The workbook can't be opened. It may be damaged, locked with a password, or of "
            "another kind. Save it again as XLSX or CSV."
        ) from error


def _zipped_sheets(data: bytes) -> list[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        raise refusal(
            f"The workbook unpacks to more than {limits.UNPACKED_BYTES / 1e9:g} GB, which is the "
            "limit. Save the sheet as CSV."
        )
    errors_of: Callable[[str], survey.Errors]
    if "content.xml" in archive.namelist():
        errors_of = survey.ods(archive).__getitem__  # now: calamine loads every sheet on opening
    else:
        errors_of = partial(survey.xlsx, archive, survey.xlsx_parts(archive))
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def rows(name: str) -> Iterator[Row]:
        with _reading():
            errors = errors_of(name)
            sheet = book.get_sheet_by_name(name)
            if sheet.start is None:
                return
            margin = [""] * sheet.start[1]  # iter_rows keeps empty rows above, but not columns
            for number, values in enumerate(sheet.iter_rows(), 1):
                cells = margin + [v if type(v) is str else _text(v) for v in values]
                for column, error in errors.get(number, {}).items():
                    cells += [""] * (column + 1 - len(cells))
                    cells[column] = error
                yield number, cells

    return [
        Sheet(about.name, about.visible == SheetVisibleEnum.Visible, partial(rows, about.name))
        for about in book.sheets_metadata
        if about.typ == SheetTypeEnum.WorkSheet
    ]


def _xls_sheets(data: bytes) -> list[Sheet]:
    """By xlrd, which unlike calamine tells an error cell from an empty one."""
    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)

    def text(kind: int, value: Any) -> str:
        if kind == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[value]
        if kind == xlrd.XL_CELL_DATE and 0 <= value < 2_958_466:  # up to the year 9999
            moment = xlrd.xldate_as_datetime(value, book.datemode)
            return _text(moment.time() if value < 1 else moment)
        return _text(bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value)

    def rows(sheet: xlrd.sheet.Sheet) -> Iterator[Row]:
        with _reading():
            for index in range(sheet.nrows):
                yield index + 1, list(map(text, sheet.row_types(index), sheet.row_values(index)))

    return [Sheet(sheet.name, not sheet.visibility, partial(rows, sheet)) for sheet in book]


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # all that a spreadsheet shows; beyond it lies binary noise
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, timedelta) and value.days == 0:
        return _text((datetime.min + value).time())  # noqa: DTZ901
    if isinstance(value, date | time):
        return value.isoformat()
    return str(value)
