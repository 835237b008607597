"""A table as a download that imports again unchanged."""

from dataclasses import replace
from itertools import chain

from django.http import Http404, HttpResponse

from ingrade.reports import Sheet, download, xlsx
from ingrade.tables.writing import csv_blocks, for_sheet


def table_download(sheet: Sheet, name: str, ending: str) -> HttpResponse:
    if ending == "csv":
        response = download(b"".join(csv_blocks(chain([sheet.header], sheet.rows))), f"{name}.csv")
        response["Content-Type"] = "text/csv; charset=utf-8"
        return response
    if ending != "xlsx":
        raise Http404
    rows = (list(map(for_sheet, row)) for row in sheet.rows)
    return download(xlsx([replace(sheet, rows=rows)]), f"{name}.xlsx")
