"""Layouts and bad input. The report's figures are checked in tests/validation."""

import pytest

from tests.validation import gtr126_examples as examples


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("SRATIO", ""),
        ("TEMPADJ", "--property moe --model d1990"),
        ("MCADJ", "--property moe --model compound"),
    ],
)
@pytest.mark.parametrize("saved", ["as printed", "on Windows", "out of its columns"])
def test_the_res_layout(ingrade, tmp_path, name, options, saved):
    text, path = getattr(examples, name), tmp_path / "example"
    if saved == "out of its columns":
        text = "\n".join(" ".join(line.split()) for line in text.splitlines())
    windows = {"encoding": "utf-8-sig", "newline": "\r\n"} if saved == "on Windows" else {}
    path.write_text(text, **windows)
    assert ingrade("fpl", name.lower(), path, *options.split()).out == getattr(
        examples, f"{name}_RES"
    )


@pytest.mark.parametrize(
    ("command", "line", "expected"),
    [
        ("sratio", "A          1.489 .        18 20", "A 1.489 . 18 20 ."),
        ("sratio", "A          1.489 3.396    18  .", "A 1.489 3.396 18 . ."),
        ("sratio", "A          1.489 3.396     . 20", "A 1.489 3.396 . 20 ."),
        ("sratio", "A          .     3.396    18 20", "A . 3.396 18 20 46.182"),
        ("tempadj --property moe", "A           12.2     1.304     .", "A 12.20 1.304 . 73.0 ."),
        ("mcadj --property mor", "A              .      2000", "A . 2000.000 15.00 ."),
        ("mcadj --property mor", "A           12.2         .", "A 12.20 . 15.00 ."),
        ("mcadj --property mor", "A                     2000", "A . 2000.000 15.00 ."),
        (
            "mcadj --property mor --unit ksi",
            "A           10.0     5.415",
            "A 10.00 5.415 15.00 4.915",
        ),
        ("mcadj --property mor", "A           10.0        5415", "A 10.00 5415.000 15.00 4915.000"),
    ],
)
def test_missing_values_units_and_overruns(ingrade, file, command, line, expected):
    assert ingrade("fpl", *command.split(), file(line)).out.split() == expected.split()


def test_moisture_beyond_the_model_is_named(ingrade, file):
    ran = ingrade("fpl", "mcadj", file("A 30 4115"), "--property", "mor", "--json")
    assert ran.json["pieces"] == [{"piece": "A", "value": 4115, "adjusted": pytest.approx(4915)}]
    assert "A (row 1): 30 is outside 8 to 23" in ran.err


def test_nonpar_marks_what_the_report_marks(ingrade, file):
    ran = ingrade("fpl", "nonpar", file(examples.NONPAR, "."))
    assert "5 47 2.667 2.458@ 2.458 (2.458@, 3.662) (2.458@, 3.237)" in " ".join(ran.out.split())
    assert "left out: 1" in ran.err


def test_readable_design_values(ingrade):
    assert "No.2 at 2x12 240 656.47 295.41 897.99" in " ".join(
        ingrade("fpl", "allfromr", "--ss", 2877, "--no2", 1682).out.split()
    )
    ran = ingrade("fpl", "edesign", "--ss", 1, "--no2", 1, "--deflection", "midspan")
    assert f"SS {(1 + 16 * 0.939 / 289) / (1 + 16 * 0.96 / 441):.5f} 1.0" in " ".join(
        ran.out.split()
    )


def test_datacheck_of_one_grade(ingrade):
    options = "--json datacheck --ss 0 --no2 1805 --cell No.2 2x4 2255 2349 60"
    assert ingrade("fpl", *options.split()).json["characteristic"] == {"No.2": 1682}


@pytest.mark.parametrize(
    ("command", "line", "words"),
    [
        ("sratio", "A 1.5 3.5 17 99", ["row 1", "wider"]),
        ("sratio", "A 1.5 3.5 17", ["row 1", "extent in 30-31"]),
        ("sratio", "", ["empty"]),
        ("mcadj --property mor", "A 12 5.4", ["--unit"]),
        ("mcadj --property mor", "A 12 0.000", ["row 1", "period"]),
        ("mcadj --property mor --model compound", "A 12 5400", ["MOE only"]),
        ("tempadj --property moe", "A 12 nan 50", ["row 1", "'nan' isn't a number"]),
        ("nonpar", "1,5", ["row 1", "'1,5'"]),
        ("nonpar", ".", ["no values"]),
        ("allfromr --ss 2.877 --no2 1682", None, ["SS", "psi"]),
        ("edesign --ss 1469000 --no2 1106000", None, ["million psi"]),
        ("datacheck --ss 2988 --cell SS 2x4 4106 3917 60", None, ["2x4", "upper limit"]),
        ("datacheck --ss 2988 --cell No.2 2x4 3917 4106 60", None, ["--no2"]),
    ],
)
def test_bad_input(ingrade, file, command, line, words):
    ran = ingrade("fpl", *command.split(), *([] if line is None else [file(line)]))
    assert (ran.code, ran.out) == (2, "")
    assert all(word in ran.err for word in words), ran.err
