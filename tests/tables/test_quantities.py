from decimal import Decimal

import numpy as np
import pytest

from ingrade.standards import InputError
from ingrade.standards.units import Reading
from tests.tables.files import places, read, refused

# NIST SP 811, appendix B.
MPA, NEWTON = 1e6 / 6894.757, 1 / 4.448222


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("mor", "MOR (MPa)\n40", 40 * MPA),
        ("mor", "MOR [N/mm²]\n40", 40 * MPA),
        ("mor", "MOR, ksi\n5.2", 5200),
        ("mor", "MOR (lb/in2)\n5200", 5200),
        ("mor", "mor\n40 MPa", 40 * MPA),
        ("moe", "E (psi x 10^6)\n3.5", 3_500_000),
        ("moe", "E (GPa)\n11.4", 11_400 * MPA),
        ("moe", "E (×10⁶ psi)\n1.65", 1_650_000),
        ("moe", "E x 10^6 (psi)\n1.65", 1_650_000),
        ("moe", "E\n1.65 x 10⁶ psi", 1_650_000),
        ("moe", "E\n1.65E+06", 1_650_000),
        ("load", "Peak load\n1375,17 N", 1375.17 * NEWTON),
        ("load", "Load (kN)\n-8.2", 8200 * NEWTON),
        ("uts", "UTS\n-3400", 3400),
        ("width", "Width mm\n88.9", 3.5),
        ("width", "Width\n3 1/2 in", 3.5),
        ("thickness", "Thickness\n1½", 1.5),
        ("width", "Width in mm\n88.9", 3.5),
        ("span", "Span (ft)\n12", 144),
        ("temperature", "Temp °C\n-10", 14),
        ("moisture", "MC\n12.5%", 12.5),
    ],
)
def test_units(name, content, expected):
    assert read(content, name).floats(name)[0] == pytest.approx(expected, rel=1e-6)


def test_conversion_is_exact_and_the_entry_is_kept():
    table = read("moe\n1.23\n2.050\n1650 ksi\n")
    assert table.floats("moe").tolist() == [1_230_000, 2_050_000, 1_650_000]
    assert list(map(str, table.readings("moe"))) == ["1.23 Mpsi", "2.050 Mpsi", "1650 ksi"]
    assert table.readings("moe")[0] == Reading(Decimal("1.23"), "Mpsi")
    assert table.unit("moe") == "Mpsi"
    assert "10^6 psi" in table.notes[0]


def test_missing_is_never_zero():
    values = read("n,moe\n1,NA\n2,-\n3,.\n4,\n5,n/a\n6,null\n7,1.65\n").floats("moe")
    assert np.isnan(values).tolist() == [True] * 6 + [False]


@pytest.mark.parametrize(
    "cell", ["#DIV/0!", "#N/A", "inf", "NaN", "1.8.5", ">1.6", "1.6 mm", "1-May", "1_6"]
)
def test_what_is_no_number_is_an_error(cell):
    assert places(refused(f"n,moe\n1,1.65\n2,{cell}\n")) == [(3, "moe")]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("mor", "MOR\n6.5\n7.1", "ksi or MPa"),
        ("mor", "MOR\n45\n52", "MPa"),
        ("moe", "MOE\n1650\n1720", "--column moe=MOE:ksi"),
        ("moe", "MOE (psi)\n1.65\n1.72", "The header says psi"),
        ("moe", "MOE (MPa)\n11.4\n12.1", "The header says MPa"),
        ("mor", "MOR (psi)\n45\n52", "The header says psi"),
        ("mor", "MOR (kgf/cm2)\n450\n520", "isn't a unit of mor"),
        ("mor", "MOR (lbf)\n1450\n1520", "isn't a unit of mor"),
        ("mor", "MOR (ksi)\nMPa\n9", "both MPa and ksi"),
        ("width", "Width\n89", "mm"),
        ("moisture", "MC (%)\n0.12", "fraction"),
    ],
)
def test_a_doubtful_unit_is_a_question(name, content, words):
    assert words in str(refused(content, name))


def test_the_option_settles_the_unit():
    assert read("Bend\n6.5", "mor", columns=["mor=Bend:ksi"]).floats("mor")[0] == 6500
    assert read("MOE (psi)\n1.65", columns=["moe=:Mpsi"]).floats("moe")[0] == 1_650_000


@pytest.mark.parametrize("text", ["mor", "mor=MOR:mm", "mor=MOR:bananas", "strong=MOR"])
def test_a_faulty_option_is_explained(text):
    with pytest.raises(InputError) as caught:
        read("MOR\n5200", "mor", columns=[text])
    assert caught.value.field == "column"


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("moe", "n,moe\n1,1.650\n2,1.720", 1_650_000),
        ("moe", "n;moe\n1;1.650\n2;1.720", 1_650_000),
        ("moe", "n;moe\n1;1,650\n2;1,72", 1_650_000),
        ("mor", 'mc,mor\n12.5,"5,200"\n11.0,"6,100"', 5200),
        ("mor", "mc;mor\n12,5;5.200\n11,0;6.100", 5200),
        ("mor", "n;MOR (MPa)\n1;41.369\n2;38.250", 41.369 * MPA),
    ],
)
def test_three_decimals_are_settled_by_the_file(name, content, expected):
    assert read(content, name).floats(name)[0] == pytest.approx(expected, rel=1e-6)


def test_a_truly_ambiguous_number_is_a_question():
    content = "Load (kN)\n1,850\n1,920\n"
    assert "may mean 1850 or 1.850" in str(refused(content, "load"))
    assert str(read(content, "load", decimal="comma").readings("load")[0]) == "1.850 kN"
    assert str(read(content, "load", decimal="point").readings("load")[0]) == "1850 kN"


@pytest.mark.parametrize(
    ("name", "usual", "odd"),
    [
        ("moe", "1.65", "16.5"),
        ("moe", "1.65", "0.165"),
        ("moe", "1.65", "1650000"),
        ("moe", "1650000", "1.65"),
        ("moe", "1650000", "165000"),
        ("moe", "1.65", "0"),
        ("moe", "1.65", "-1.65"),
        ("mor", "6800", "6.8"),
        ("mor", "6800", "68000"),
        ("uts", "3400", "-3400"),
        ("thickness", "1.5", "38"),
        ("moisture", "12", "0.12"),
    ],
)
def test_a_value_far_off_the_scale_names_its_row(name, usual, odd):
    assert places(refused(f"{name}\n{usual}\n{odd}\n{usual}\n", name)) == [(3, name)]


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("moe", "2.1 0.45 2.2"),
        ("mor", "9000 350 9500"),
        ("mor", "400 450 9000"),
        ("moe", "2 2 .2Mpsi"),
    ],
)
def test_a_weak_piece_passes(name, values):
    assert len(read("\n".join([name, *values.split()]), name)) == 3


def test_a_caller_can_add_quantities():
    quantities = {"specific_gravity": "number", "bow": "length"}
    table = read("Specific Gravity,Bow (mm)\n0.512,-25.4\n0.47,0", "", quantities=quantities)
    assert table.floats("specific_gravity").tolist() == [0.512, 0.47]
    assert table.floats("bow").tolist() == [-1, 0]


def test_all_problems_come_together_and_the_message_is_short():
    error = refused("moe,mor\n" + "1.6,5200\n" + "x,y\n" * 1500, "moe mor")
    assert places(error)[:3] == [(3, "moe"), (3, "mor"), (4, "moe")]
    assert str(error).splitlines()[20:] == ["... and 2,980 more."]


def test_a_column_with_no_unit_among_si_columns_is_pointed_out():
    assert "read in °F" in read("Width (mm),Temp\n89,50\n", "temperature").notes[0]
    assert read("Width (in),Load\n3.5,1850\n", "load").notes == []


@pytest.mark.parametrize(
    "content",
    [
        "Width (mm),Load\n89,8230",
        "Width,Load\n89 mm,8230",
        "Units: SI\nWidth,Load\n89,8230",
        ",N\nWidth,Load\n89,8230",
    ],
)
def test_a_load_with_no_unit_in_an_si_file_is_a_question(content):
    assert "--column load=:UNIT" in str(refused(content, "load"))
    assert read(content, "load", columns=["load=:N"]).floats("load") == pytest.approx(
        [1850.18], 1e-5
    )
