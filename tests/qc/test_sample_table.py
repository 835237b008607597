import random
from decimal import Decimal
from fractions import Fraction

import pytest

from ingrade.standards import InputError
from ingrade.standards.msr import Beam, Gauge, Mode, Piece
from ingrade.standards.units import Reading
from ingrade.tables import ReadOptions, TableError
from qc.sample_table import read_samples, to_piece


def read(header, rows, needs_time=False):
    """`E` in a row stands for a value of its own."""
    lines = [row.replace("E", str(1_500_000 + n)) for n, row in enumerate(rows)]
    text = "\n".join([header, *lines]).replace("@", "2026-01-")
    return read_samples(text.encode(), name="qc.csv", options=ReadOptions(), needs_time=needs_time)


def shape(file):
    return [(sample.label, len(sample.pieces)) for sample in file.samples]


def test_labels_that_restart_each_day_are_new_samples():
    times = ["1,@05 08:00", "2,@05 20:00", "1,@06 08:00"]
    file = read("sample,tested_at,moe", [f"{time},E" for time in times for _ in range(5)])
    assert shape(file) == [("1", 5), ("2", 5), ("1", 5)]
    assert any("used again" in note for note in file.notes)


def test_with_no_times_a_label_that_returns_is_new_unless_it_fills_a_short_sample():
    labels = "11111" + "2222" + "33333" + "2" + "11111"
    file = read("sample,moe", [f"{label},E" for label in labels])
    assert shape(file) == [("1", 5), ("2", 5), ("3", 5), ("1", 5)]


@pytest.mark.parametrize("labelled", [True, False])
def test_pieces_timed_minutes_apart_are_one_sample_in_any_order_of_rows(labelled):
    clocks = {"A": ["05 23:54", "05 23:57", "06 00:01"], "B": ["06 08:00", "06 08:09", "06 08:15"]}
    rows = [f"{label * labelled},@{clock},E" for label in clocks for clock in clocks[label]]
    random.Random(1).shuffle(rows)
    samples = read("sample,tested_at,moe", rows).samples
    assert [(f"{s.tested_at:%d %H:%M}", len(s.pieces)) for s in samples] == [
        ("05 23:54", 3),
        ("06 08:00", 3),
    ]


def test_samples_with_one_time_each_stay_apart_however_close():
    rows = [f"@05 08:0{minute},E" for minute in (0, 5) for _ in range(5)]
    assert shape(read("tested_at,moe", rows)) == [("", 5), ("", 5)]


def test_on_one_date_shifts_or_fresh_piece_numbers_part_the_samples():
    by_shift = read("date,shift,moe", [f"@05,{shift},E" for shift in "NNNDDD"])
    assert [sample.shift for sample in by_shift.samples] == ["N", "D"]
    assert shape(read("date,piece,moe", [f"@05,{n},E" for n in "123123"])) == [("", 3), ("", 3)]


@pytest.mark.parametrize("again", ["", "7"])
def test_what_stands_on_a_samples_first_row_covers_the_rest(again):
    rows = ["6,@05 07:00,,2x4,,E", '7,@05 08:00,Re-test,2x4,"41, 42",E', f"{again},,,,43,E"]
    _, sample = read("sample,tested_at,purpose,size,lot,moe", rows, needs_time=True).samples
    assert (sample.purpose, sample.size, sample.lots) == ("retest", "2x4", ("41", "42", "43"))
    assert (sample.row, [piece.row for piece in sample.pieces]) == (3, [3, 4])


def test_a_purpose_is_not_carried_to_the_next_days_sample_of_that_label():
    file = read("sample,tested_at,purpose,moe", ["1,@05 08:00,retest,E", "1,@06 08:00,,E"])
    assert [sample.purpose for sample in file.samples] == ["retest", "routine"]


def test_a_strength_is_a_break_unless_marked_and_tension_is_its_own_sample():
    rows = ["1,E,3000,,", "1,E,3500,,no", "1,E,,,", "1,,,2000,", "1,,,2200,no"]
    file = read("sample,moe,mor,uts,broke", rows)
    assert [(s.mode, [piece.broke for piece in s.pieces]) for s in file.samples] == [
        ("bending", [True, False, None]),
        ("tension", [True, False]),
    ]
    assert any("proof-loaded: row 4" in note for note in file.notes)


def test_a_breaking_load_is_a_break_and_a_peak_load_need_not_be():
    for header, broke in (("Breaking load", True), ("Peak load", None)):
        [sample] = read(f"sample,moe,{header}", ["1,E,600", "1,E,"]).samples
        assert [piece.broke for piece in sample.pieces] == [broke, None]


def test_a_blank_piece_is_kept_as_a_gap():
    file = read("sample,piece,moe,broke", ["1,1,E,no", "1,2,,", "1,3,E,no"])
    assert [piece.is_blank for piece in file.samples[0].pieces] == [False, True, False]
    assert any("gap" in note and "row 3" in note for note in file.notes)


@pytest.mark.parametrize(
    ("header", "rows", "message"),
    [
        ("sample,piece,moe", ["1,a,E", "1,b,E", "1,a,E"], "row 4, column piece: .* in row 2"),
        ("sample,moe", ["1,E"] * 501, "row 2, column sample: .*501 pieces"),
        ("sample,moe", ["1,E", "1,E", ",E", "2,E"], "row 4, column sample: .*no sample"),
        ("sample,date,moe", ["1,@05,E", "2,,E"], "row 3, column date: .*no test time"),
        ("sample,purpose,moe", ["1,audit,E"], "row 2, column purpose: 'audit' isn't one of"),
        ("sample,mode,moe,uts", ["1,bending,E,3000"], "row 2, column uts: A bending test"),
        ("sample,moe,uts,broke", ["1,E,,no", "1,,2000,yes", "1,,,yes"], "row 4.*or in tension"),
        ("sample,line,moe", ["1,a,E", "1,b,E"], "several lines"),
        ("piece,moe", ["1,E"], "which pieces make a sample"),
        ("sample,broke,stiff", ["1,no,E"], "No piece has an E"),
        ("date,piece,moe", ["@05,1,1.5", "@05,2,1.6"] * 2, "row 4.*repeats the one in row 2"),
    ],
)
def test_what_cannot_be_grouped_is_refused(header, rows, message):
    with pytest.raises(TableError, match=f"qc.csv.*{message}"):
        read(header, rows)


def test_an_import_needs_times():
    with pytest.raises(TableError, match="no column for tested_at"):
        read("sample,moe", ["1,E"], needs_time=True)


def piece(text, broke=False, mode=Mode.BENDING, gauge=Gauge.MIDSPAN):
    parts = [part.split() for part in text.split(",") if part]
    readings = {name: Reading(Decimal(value), unit) for name, value, unit in parts}
    beam = Beam(Fraction("1.5"), Fraction("3.5"), Fraction("73.5"))
    return to_piece(readings, broke, mode, beam, gauge)


# For this beam L / (b h²) is 4 and L³ / (b h³) is 6,174.
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", Piece(None, False)),
        ("moe 2.05 Mpsi", Piece(2_050_000, False)),
        ("moe 10 GPa", Piece(1_450_377, False)),
        ("load 540 lbf, deflection 0.5 in", Piece(1_420_020, False)),
        ("load 540 lbf, deflection 0.5 in, thickness 3 in", Piece(710_010, False)),
        ("test_load 540 lbf, deflection 0.5 in, load 867 lbf", Piece(1_420_020, False, 3468)),
        ("moe 1.6 Mpsi, load 866.2 lbf", Piece(1_600_000, False, 3464)),
        ("load 500 lbf, span 147 in", Piece(None, False, 4000)),
        ("mor 3464.9999999999995 psi, load 500 lbf", Piece(None, False, 3465)),
    ],
)
def test_readings_become_whole_psi(text, expected):
    assert piece(text) == expected


def test_the_gauge_the_mode_and_an_unmarked_strength():
    assert piece("load 540 lbf, deflection 0.5 in", gauge=Gauge.LOAD_POINTS).moe == 1_234_800
    assert piece("load 10500 lbf", mode=Mode.TENSION).stress == 2000
    assert piece("mor 3 ksi", broke=None) == Piece(None, True, 3000)


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("moe 16.5 Mpsi", "moe"),
        ("moe -1 psi", "moe"),
        ("deflection 0.5 in", "load"),
        ("load 540 lbf, deflection 0.005 in", "deflection"),
        ("load 0 lbf", "load"),
        ("uts 3000 psi", "uts"),
    ],
)
def test_impossible_readings_are_named(text, field):
    with pytest.raises(InputError) as error:
        piece(text)
    assert error.value.field == field
