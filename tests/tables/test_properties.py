import csv
import io
import random
import zipfile
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ingrade.standards import InputError
from ingrade.standards.units import PROPERTIES
from ingrade.tables import TableError, parse_typed
from tests.tables.files import ods, read, xls, xlsx

PSI = {"psi": 1, "ksi": 1000, "10^6 psi": 10**6, "MPa": 145.0377, "GPa": 145_037.7}
DATES = ["%Y-%m-%d %H:%M", "%m/%d/%Y %I:%M %p", "%d/%m/%Y %H:%M", "%d %b %Y %H:%M"]
START = datetime(2026, 1, 13, tzinfo=UTC)  # the 13th settles the order of day and month


@st.composite
def written_tables(draw):
    def one_of(*choices):
        return draw(st.sampled_from(choices))

    piece = st.tuples(st.integers(900_000, 2_600_000), st.booleans())
    samples = draw(st.lists(st.lists(piece, min_size=3, max_size=3), min_size=1, max_size=4))
    unit, unit_in, dates = one_of(*PSI), one_of("header", "row", "cell"), one_of(*DATES)
    mark, groups = one_of((".", ""), (".", ","), (",", ""), (",", "."), (",", "\xa0"))
    flag, yes, no = one_of(("Broke", "yes", "no"), ("Passed", "0", "1"), ("Result", "F", "pass"))
    suffixes = one_of([""], [" 1", " 2", " 3"])

    def number(psi):
        text = f"{Decimal(psi / PSI[unit]):,.6f}".translate({44: groups, 46: mark})
        return f"{text} {unit}" if unit_in == "cell" else text

    head = ["Mill", "Date"]
    for suffix in suffixes:
        head += [f"E{suffix} ({unit})" if unit_in == "header" else f"E{suffix}", flag + suffix]
    heading = [head] + [["", ""] + [unit, ""] * len(suffixes)] * (unit_in == "row")
    rows = one_of([], [["Proof tests"], []], [["Tester: 2"], ["Span", "73"]]) + heading
    expected = []
    for index, pieces in enumerate(samples):
        moment = START + timedelta(hours=8 * index)
        expected += [(moment, psi, broke) for psi, broke in pieces]
        cells = [[number(psi), yes if broke else no] for psi, broke in pieces]
        lines = cells if len(suffixes) == 1 else [[cell for pair in cells for cell in pair]]
        rows += [["Mégantic", moment.strftime(dates), *line] for line in lines]
        rows += one_of([], [[]], heading)
    rows += one_of([], [["Mean", "", number(1_500_000), ""]])
    if write := one_of(None, None, None, xlsx, xls, ods):
        return write(rows), expected
    text, pad, end = io.StringIO(), one_of("", " "), one_of([], [""])
    writer = csv.writer(text, delimiter=one_of(*",;\t"), lineterminator=one_of("\n", "\r\n", "\r"))
    writer.writerows([pad + cell + pad for cell in row] + end for row in rows)
    encoding = one_of("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")
    return text.getvalue().encode(encoding), expected


@settings(max_examples=100)
@given(written_tables())
def test_what_is_written_is_read_back(case):
    data, expected = case
    table = read(data, "mill tested_at moe broke")
    moments, values, flags = map(list, zip(*expected, strict=True))
    assert table.times("tested_at") == moments
    assert table.floats("moe") == pytest.approx(values, rel=1e-6)
    assert table.flags("broke") == flags
    assert set(table.texts("mill")) == {"Mégantic"}


ROWS = [
    ["sample", "Date", "Time", "grade", "size", "E (Mpsi)", "Load", "Broke", "Failure code"],
    [1, "1/25/2026", "8:00 AM", "#2", "2x4", 1.65, "-8,230.5 N", "no", "17-08"],
    [1, "25 Jan 2026", "0800", "SS", "38x89", 1.72, "1375,17 N", "yes", ""],
]
TEXTS = [
    "\n".join(";".join(map(str, row)) for row in ROWS).encode(),
    b"Date,E1,E2,Broke1,Broke2\n,GPa,GPa,,\n2026-01-05T08:00-08:00,11.4,12.1,x,\nMean,11,12,,\n",
]
SCRAPS = [
    *',;\t\n\r"-.:/ 09e()x²٣½\ufeff\x00',
    "9" * 400,
    "1e99",
    "E1",
    "Mean",
    "#N/A",
    "+99",
    "mm",
]


def damage(data, dice):
    data = bytearray(data)
    for _ in range(dice.randint(1, 4)):
        at = dice.randrange(len(data))
        scrap = dice.choice(SCRAPS).encode() if dice.random() < 0.8 else dice.randbytes(1)
        data[at : at + dice.choice([len(scrap) % 9, 0, 1, 5])] = scrap
    return bytes(data)


def damage_sheet(workbook, dice):
    """Inside the archive, where no checksum gives the damage away."""
    source, output = zipfile.ZipFile(io.BytesIO(workbook)), io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name in source.namelist():
            is_sheet = name.endswith(("sheet1.xml", "content.xml"))
            archive.writestr(
                name, damage(source.read(name), dice) if is_sheet else source.read(name)
            )
    return output.getvalue()


def rows_or_a_clear_error(data):
    try:
        table = read(data, "moe", "sample tested_at grade size load broke failure_code")
    except TableError as error:
        return {"refused" if all(p.cause.endswith(".") for p in error.problems) else str(error)}
    columns = [table.readings("moe"), table.flags("broke"), table.times("tested_at"), table.rows]
    assert {len(column) for column in columns} == {len(table)}
    assert all(reading is None or 30_000 <= reading.base <= 8e6 for reading in columns[0])
    return {"read"}


def test_damaged_files_end_in_rows_or_a_clear_error():
    dice = random.Random(1990)
    zipped = [xlsx(ROWS), ods(ROWS)]
    assert set().union(*map(rows_or_a_clear_error, [*TEXTS, *zipped])) == {"read"}
    files = [damage(data, dice) for data in TEXTS * 120 + [*zipped, xls(ROWS)] * 10]
    files += [damage_sheet(data, dice) for data in zipped * 20]
    ends = set().union(*map(rows_or_a_clear_error, files))
    assert ends == {"read", "refused"}


@given(st.text("0123456789.,- e/²½", max_size=8), st.sampled_from(list(PROPERTIES)), st.booleans())
def test_a_typed_value_reads_back_as_it_is_shown(text, prop, si):
    try:
        reading = parse_typed(text, prop, si=si)
    except InputError:
        return
    assert parse_typed(str(reading or ""), prop) == reading
