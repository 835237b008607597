import io
import zipfile
from datetime import date
from decimal import Decimal

import numpy as np
from python_calamine import CalamineWorkbook

from ingrade.reports import Sheet, download, workbooks, xlsx


def read(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_text_is_never_a_formula_or_markup_and_a_gap_is_never_zero():
    texts = ["=SUM(A1)", "{=A1}", "http://x", "007", "a\nb", "<r>&</r>"]
    values = [np.nan, None, np.int64(3), Decimal("1.5"), date(2026, 1, 5), True]
    content = xlsx([Sheet("Pieces", ["=1+1", "Value"], zip(texts, values, strict=True))])
    header, *rows = read(content)["Pieces"]
    assert header == ["=1+1", "Value"]
    assert [row[0] for row in rows] == texts
    assert [row[1] for row in rows] == ["", "", 3, 1.5, date(2026, 1, 5), True]
    assert b"<f" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")


def test_rows_past_a_sheets_end_go_on_to_another(monkeypatch):
    monkeypatch.setattr(workbooks, "_MOST_ROWS", 2)
    book = read(xlsx([Sheet("a/b", ["n"], ([n] for n in range(5)))]))
    assert book == {"a b": [["n"], [0], [1]], "a b 2": [["n"], [2], [3]], "a b 3": [["n"], [4]]}


def test_a_name_cant_break_the_header():
    response = download(b"", 'SPF\r\nX: "1"/2.pdf')
    assert response["Content-Disposition"] == 'attachment; filename="SPF X   1 2.pdf"'
    assert response["Content-Type"] == "application/pdf"
