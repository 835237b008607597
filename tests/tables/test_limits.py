import argparse

import pytest

from ingrade.tables import ReadOptions, TableError, limits, read_table
from ingrade.tables.cli import add_table_options, options_from
from tests.tables.files import ods, read, refused, xlsx


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    path = tmp_path / "big.csv"
    with path.open("wb") as file:
        file.truncate(200_000_001)
    with pytest.raises(TableError, match=r"big\.csv: The file is over 200 MB"):
        read_table(path, required=["moe"])


def test_too_many_lines_are_refused_before_parsing():
    assert "2,000,000 rows" in str(refused(b"x\n" * 2_100_000))


def test_the_row_limit_is_exact(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 3)
    assert len(read("moe\n" + "1.6\n" * 3)) == 3
    assert "more than 3 rows" in str(refused("moe\n" + "1.6\n" * 4))


def test_a_workbook_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    assert "unpacks" in str(refused(xlsx([["moe"], [1.65]])))


def test_a_stray_cell_in_a_far_corner_is_refused():
    data = xlsx([["moe"], [1.65]], lambda sheet: sheet.write("XFD1048576", 1))
    assert "Delete stray cells" in str(refused(data))
    gap = b'<table:table-cell table:number-columns-repeated="99999999"/>'
    assert "Delete stray cells" in str(refused(ods([["moe"], [1.65, gap, 1]])))


def test_a_file_that_cannot_be_opened_is_named(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(TableError, match="can't be read"):
            read_table(path, required=["moe"])


def test_options_come_from_a_command_or_a_form():
    parser = argparse.ArgumentParser()
    add_table_options(parser)
    args = parser.parse_args(["--column=mor=A:ksi", "--column=moe=B", "--date-order=dmy"])
    form = {"column": "mor=A:ksi\r\nmoe=B\r\n", "date_order": "dmy", "sheet": ""}
    expected = ReadOptions(("mor=A:ksi", "moe=B"), time_zone="America/Halifax", date_order="dmy")
    assert (
        options_from(args, "America/Halifax") == options_from(form, "America/Halifax") == expected
    )
