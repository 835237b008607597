"""Small files for the reader's tests."""

import io
import zipfile
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
import xlwt

from ingrade.tables import ReadOptions, TableError, read_table


def read(content, required="moe", optional="", quantities=None, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_table(
        data,
        name="tests.csv",
        required=required.split(),
        optional=optional.split(),
        options=ReadOptions(**options),
        quantities=quantities or {},
    )


def refused(*args, **options):
    with pytest.raises(TableError) as caught:
        read(*args, **options)
    return caught.value


def places(error):
    return [(problem.row, problem.column) for problem in error.problems]


def xlsx(rows=None, fill=None, **sheets):
    output = io.BytesIO()
    options = {"in_memory": True, "default_date_format": "yyyy-mm-dd hh:mm"}
    with xlsxwriter.Workbook(output, options) as book:
        for name, values in (sheets or {"Tests": rows}).items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(values):
                sheet.write_row(index, 0, row)
        if fill:
            fill(sheet)
    return output.getvalue()


def xls(rows, fill=None):
    book, output = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Tests")
    dated = xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    for index, row in enumerate(rows):
        for place, value in enumerate(row):
            if value is not None:
                sheet.write(index, place, value, *[dated] * hasattr(value, "year"))
    if fill:
        fill(sheet)
    book.save(output)
    return output.getvalue()


def ods(rows):
    """A cell given as bytes is raw XML."""

    def cell(value):
        if value is None or isinstance(value, bytes):
            return (value or b"<table:table-cell/>").decode()
        if isinstance(value, str):
            kind, text = '"string"', escape(value)
        elif hasattr(value, "year"):
            kind, text = f'"date" office:date-value="{value.isoformat()}"', ""
        else:
            kind, text = f'"float" office:value="{value}"', ""
        return (
            f"<table:table-cell office:value-type={kind}><text:p>{text}</text:p></table:table-cell>"
        )

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext", "manifest")
    )
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f"<manifest:manifest {spaces}/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Tests">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return output.getvalue()
