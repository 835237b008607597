import pytest

from ingrade.standards import InputError
from ingrade.tables import parse_typed


@pytest.mark.parametrize(
    ("text", "prop", "si", "expected"),
    [
        ("1.65", "moe", False, "1.65 Mpsi"),
        (" 1,85 ", "moe", False, "1.85 Mpsi"),
        ("1.850", "moe", False, "1.850 Mpsi"),
        ("1,850", "moe", False, "1.850 Mpsi"),
        (".85", "moe", False, "0.85 Mpsi"),
        ("1650000", "moe", False, "1650000 psi"),
        ("1,650,000", "moe", False, "1650000 psi"),
        ("1,650 ksi", "moe", False, "1650 ksi"),
        ("11.4 GPa", "moe", False, "11.4 GPa"),
        ("0.25 Mpsi", "moe", False, "0.25 Mpsi"),
        ("11,4", "moe", True, "11.4 GPa"),
        ("1.65mpsi", "moe", True, "1.65 Mpsi"),
        ("5,200", "mor", False, "5200 psi"),
        ("35.9", "mor", True, "35.9 MPa"),
        ("1,850", "load", False, "1850 lbf"),
        ("8230", "load", True, "8230 N"),
        ("38", "thickness", True, "38 mm"),
        ("-5", "temperature", True, "-5 °C"),
        ("0", "temperature", False, "0 °F"),
        ("12.5%", "moisture", False, "12.5 %"),
    ],
)
def test_the_intended_number(text, prop, si, expected):
    assert str(parse_typed(text, prop, si=si)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "1.8.5",
        "1 850",
        "1 85",
        "NaN",
        "inf",
        "16.5",
        "1850",
        "165000",
        "1e999",
        "16.5 Mpsi",
        "1.6²",
    ],
)
def test_a_doubtful_e_is_a_question_that_says_how_to_type_it(text):
    with pytest.raises(InputError, match=r"Type it like 1\.65") as caught:
        parse_typed(text, "moe")
    assert caught.value.field == "moe"


@pytest.mark.parametrize(
    ("text", "prop", "si", "words"),
    [
        ("0", "moe", False, "above zero"),
        ("-1.65", "moe", False, "above zero"),
        ("1.65", "moe", True, "unusual for a value in GPa"),
        ("1.65 mm", "moe", False, "is in mm"),
        ("5.2", "mor", False, "add its unit"),
        ("1,850 kN", "load", False, "may mean 1850 kN or 1.850 kN"),
    ],
)
def test_other_questions(text, prop, si, words):
    with pytest.raises(InputError, match=words):
        parse_typed(text, prop, si=si)


def test_a_blank_is_no_value():
    assert parse_typed("  ", "moe") is None
