from datetime import UTC, date, datetime, time

import pytest

from tests.tables.files import ods, places, read, refused, xls, xlsx

ROWS = [
    ["Shift report"],
    [None],
    [None, "Sample", "Date", "E"],
    [None, 12, datetime(2026, 3, 4, 8, 30), 1.655],
    [None, 12, datetime(2026, 3, 4, 8, 30), "1,72"],
    [None, "Mean", None, 1.6875],
]
TWO = [["piece", "moe"], [1, 1.65], [2], [3, 1.72]]


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_each_kind_gives_the_same_rows(write):
    table = read(write(ROWS), "sample tested_at moe")
    assert table.rows == [4, 5]
    assert table.texts("sample") == ["12", "12"]
    assert table.times("tested_at") == [datetime(2026, 3, 4, 8, 30, tzinfo=UTC)] * 2
    assert table.floats("moe").tolist() == [1_655_000, 1_720_000]


ODS_ERROR = (
    b'<table:table-cell office:value-type="string" office:string-value="" '
    b'calcext:value-type="error"><text:p>#DIV/0!</text:p></table:table-cell>'
)


@pytest.mark.parametrize(
    "data",
    [
        xlsx(TWO, lambda sheet: sheet.write_formula("B3", "=1/0", None, "#DIV/0!")),
        xlsx(TWO, lambda sheet: sheet.write_formula("B3", "=B2", None, "")),
        xls(TWO, lambda sheet: sheet.row(2).set_cell_error(1, "#DIV/0!")),
        ods([*TWO[:2], [2, ODS_ERROR], TWO[3]]),
    ],
    ids=["xlsx", "uncalculated", "xls", "ods"],
)
def test_an_error_cell_is_not_an_empty_cell(data):
    assert places(refused(data)) == [(3, "moe")]
    assert read(data, "piece").rows == [2, 3, 4]


def test_a_formula_gives_its_result_without_binary_noise():
    data = xlsx(TWO, lambda sheet: sheet.write_formula("B3", "=1.1*1.5", None, 1.1 * 1.5))
    assert str(read(data).readings("moe")[1]) == "1.65 Mpsi"


def test_a_time_cell_joins_its_date_cell():
    data = xlsx([["Date", "Time"], [date(2026, 3, 4), time(14, 30)]])
    assert read(data, "tested_at").times("tested_at") == [datetime(2026, 3, 4, 14, 30, tzinfo=UTC)]


def test_a_code_that_became_a_date_cell_is_caught():
    data = xlsx([["failure_code"], ["17-08"], [date(2026, 11, 8)]])
    assert "is a date" in str(refused(data, "failure_code"))


def test_the_only_sheet_with_the_columns_is_read():
    table = read(xlsx(About=[["Tests of March"]], Empty=[], Data=TWO))
    assert len(table) == 3
    assert "'Data'" in table.notes[0]


def test_several_fitting_sheets_are_a_question():
    data = xlsx(March=TWO, April=TWO[:2])
    assert "'March', 'April'. Choose the sheet (--sheet)" in str(refused(data))
    assert [len(read(data, sheet=sheet)) for sheet in ("april", "1")] == [1, 3]
    assert "'March', 'April'" in str(refused(data, sheet="May"))
