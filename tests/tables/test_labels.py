import pytest

from tests.tables.files import places, read, refused

SPELLINGS = {
    "grade": {
        "No.2": ["#2", "No. 2", "no2", "2"],
        "SS": ["Sel Str", "Select Structural", "S.S."],
        "Standard": ["Std"],
        "1650f-1.5E": ["1650Fb-1.5E", "1650F 1,5E", "MSR 1650f\u20131.50E"],
        "2400f-2.0E": ["2400Fb-2.0E"],
        "M-14": ["m14", "M\u201314"],
        "No.2 & Btr": ["No.2 & Btr"],
        "2+": ["2+"],
    },
    "size": {
        "2x4": ["2 x 4", "2X4", "2×4", "38x89", "38 x 89 mm", "1.5x3.5", "4x2"],
        "2x10": ["38x235"],
        "45x95": ["45 x 95"],
    },
    "failure_code": {"17-08": ["17-08", "1708", "17-8"], "": ["NA"]},
    "lot": {"4411": ["4411.0"], "26.0": ["'26.0"]},
    "sample": {
        "12": ["12.0", "\uff11\uff12"],
        "A 1": ["A\xa0 1"],
        "007": ["007", '="007"'],
        "-A": ["'-A"],
    },
}


@pytest.mark.parametrize(
    ("name", "written", "expected"),
    [
        (name, written, expected)
        for name, forms in SPELLINGS.items()
        for expected, spellings in forms.items()
        for written in spellings
    ],
)
def test_spellings(name, written, expected):
    assert read(f"{name};moe\n{written};1.65\n", optional=name).texts(name) == [expected]


@pytest.mark.parametrize("cell", ["17-Aug", "Nov-08", "11/8/2026", "2026-08-17", "46251", "#REF!"])
def test_a_failure_code_that_became_a_date_is_caught(cell):
    error = refused(f"Failure code\n17-08\n{cell}\n", "failure_code")
    assert places(error) == [(3, "Failure code")]


@pytest.mark.parametrize(
    ("header", "broke", "held"),
    [
        ("Broke", "Yes", "no"),
        ("Broken?", "TRUE", "FALSE"),
        ("Failed", "1", "0"),
        ("Broke", "T", "F"),
        ("Broke", "x", ""),
        ("Broke (Y/N)", "Y", "N"),
        ("Broke", "fail", "pass"),
        ("Survived", "no", "yes"),
        ("Passed", "0", "1"),
        ("Pass", "", "X"),
        ("Pass/Fail", "F", "P"),
        ("Result", "FAIL", "OK"),
        ("Failed", "F", "OK"),
        ("Broke", "x", "no"),
        ("Result (1 = pass)", "0", "1"),
    ],
)
def test_the_sense_comes_from_the_header(header, broke, held):
    table = read(f"n,{header}\n1,{broke}\n2,{held}\n3,NA\n", "broke")
    assert table.flags("broke") == [True, False, None]


def test_a_header_with_no_sense_is_a_question():
    content = "Pass/Fail\n1\n0\n"
    assert "broke=:survived" in str(refused(content, "broke"))
    assert read(content, "broke", columns=["broke=:survived"]).flags("broke") == [False, True]


def test_a_named_column_is_not_turned_round():
    assert read("Snap\nyes", "broke", columns=["broke=Snap"]).flags("broke") == [True]
    for header in ("Proof OK", "No break", "Unbroken piece", "Accepted"):
        assert "isn't clear" in str(refused(f"{header}\nyes", "broke", columns=[f"broke={header}"]))


@pytest.mark.parametrize(
    ("header", "other"), [("Pass", "✓"), ("Passed", "OK"), ("Survived", "Y"), ("Broke", "✓")]
)
def test_an_x_that_may_be_a_cross_is_not_taken_for_a_tick(header, other):
    assert places(refused(f"{header}\n{other}\nX\n", "broke")) == [(3, header)]


def test_a_lot_with_a_thousands_separator_is_not_taken_for_two():
    assert places(refused('lot\n"4411,4412"\n"101,102"\n"4,411"\n', "lot")) == [(4, "lot")]
    for lot in ("4\N{NO-BREAK SPACE}411", "4.411"):
        assert "not lot 4411" in read(f"lot;moe\n{lot};1650000\n", "lot").notes[0]


@pytest.mark.parametrize(("header", "other"), [("Failed", ""), ("Broke", "no"), ("Fail", "F")])
def test_an_f_that_may_mean_false_or_failed_is_an_error(header, other):
    assert (2, header) in places(refused(f"piece,{header}\n1,F\n2,{other}\n", "broke"))


def test_a_ditto_mark_is_no_label():
    assert places(refused('sample\n1\n""""\n', "sample")) == [(3, "sample")]


def test_an_unknown_answer_names_its_row():
    assert places(refused("broke\nno\nmaybe\n", "broke")) == [(3, "broke")]
