import codecs

import pytest

from ingrade.standards import InputError
from tests.tables.files import places, read, refused

CLEAN = "mill,moe,mor\nQuébec,1.65,5200\nElko,1.72,6100.5\n"
FORMS = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": 'mill,moe,mor\nQuébec,"1,65",5200\nElko,"1,72","6100,5"\n',
    "thousands": 'mill,moe,mor\nQuébec,"1,650,000","5,200"\nElko,"1,720,000","6,100.5"\n',
    "thousands points": "mill;moe;mor\nQuébec;1.650.000;5.200\nElko;1.720.000;6.100,5\n",
    "thousands spaces": "mill;moe;mor\nQuébec;1\xa0650\xa0000;5 200\nElko;1,72E+06;6\u202f100,5\n",
    "padded": ' mill , moe , mor \n "Québec" , 1.65 ,5200 \nElko\xa0,  1.72, 6100.5\n',
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "trailing separator below the header": "mill,moe,mor\nQuébec,1.65,5200,\nElko,1.72,6100.5,\n",
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "dos end mark": CLEAN + "\x1a",
    "separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "code fence": f"```csv\n{CLEAN}```\n",
    "utf-8 with a bom": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16-le": CLEAN.encode("utf-16-le"),
    "utf-16-be": CLEAN.encode("utf-16-be"),
    "cp1252": CLEAN.encode("cp1252"),
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "everything": codecs.BOM_UTF8 + CLEAN.replace(",", ";").replace("\n", ";\r\n").encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_rows(form):
    table = read(FORMS[form], "mill moe mor")
    assert table.texts("mill") == ["Québec", "Elko"]
    assert table.floats("moe").tolist() == [1_650_000, 1_720_000]
    assert table.floats("mor").tolist() == [5200, 6100.5]


def test_a_bad_row_is_named_and_no_table_is_given():
    error = refused("\ufeffpiece;moe;\r\n1;1,65;\r\n2;1,7O;\r\n3;1,58;\r\n")
    assert places(error) == [(3, "moe")]
    assert str(error).startswith("tests.csv, row 3, column moe: '1,7O' isn't a number.")


def test_one_column_with_decimal_commas_is_not_split():
    assert read("E\n1,65\n1,72\n").floats("moe").tolist() == [1_650_000, 1_720_000]


@pytest.mark.parametrize("end", ["", ","])
def test_an_unquoted_decimal_comma_is_not_cut_off(end):
    error = refused(f"piece,moe{end}\n1,1.65{end}\n2,1,72\n")
    assert places(error) == [(3, "")]
    assert "quotation marks" in str(error)


@pytest.mark.parametrize("row", ["2", "2;1.72"])
def test_a_row_that_stops_short_of_a_required_column_is_named(row):
    assert places(refused(f"piece,moe\n1,1.65\n{row}\n")) == [(3, "")]


@pytest.mark.parametrize("last", ["ok", 'knot 2"'])
def test_a_stray_quotation_mark_cannot_swallow_rows(last):
    error = refused(f'moe,note\n1.65,"knot\n1.72,ok\n1.58,{last}\n')
    assert places(error) == [(2, "")]


def test_a_note_may_run_over_lines():
    table = read('moe,note\n1.65,"knot,\nthen a split"\n1.72,\n', optional="note")
    assert table.texts("note") == ["knot,\nthen a split", ""]
    assert table.rows == [2, 4]


def test_cp1252_is_reported_and_can_be_overridden():
    data = "mill,moe\nŁódź,1650000\n".encode("cp1250")
    assert "--encoding" in "".join(read("mill,moe\né,1650000\n".encode("cp1252")).notes)
    assert read(data, "mill", encoding="cp1250").texts("mill") == ["Łódź"]
    assert "--encoding" in str(refused(data, encoding="utf-8"))
    with pytest.raises(InputError, match="unknown"):
        read(data, encoding="hex")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \n,,\n", "empty"),
        (b"piece,moe\n", "no rows"),
        (b"piece,moe\n1,NA\n", "no values"),
        (b"%PDF-1.7\n", "isn't a table"),
        (b"<html><table><tr><td>moe</td></tr></table></html>", "isn't a table"),
        (b"\x7fELF\x02\x01\n\0\0 a program", "isn't a table"),
        (b"moe\n1.65\0\0\n", "row 2: The row holds a NUL"),
        (b"PK\x03\x04broken", "can't be opened"),
    ],
)
def test_what_holds_no_table_is_refused(content, cause):
    assert cause in str(refused(content))
