import shlex

import pytest

PINE = "--bending 3632 --compression 1718 --shear 522 --bearing 218 --e 994000"


@pytest.fixture
def run(ingrade):
    return lambda line: ingrade(*shlex.split(line))


def test_a_beam(run):
    found = run("logs beam --diameter 8 --knot 2.67 --bending 3632 --json").json
    assert found["knot_ratio"] == pytest.approx(0.73, abs=0.005)
    absent = dict.fromkeys(("fv", "fc", "fc_perp", "e"))
    assert found["design_values"] == {"fb": 1100, "ft": 600} | absent
    capped = run("logs --json beam --diameter 8 --knot 1 --bending-tests 4930 789")
    assert capped.json["knot_ratio"] > capped.json["ratio"] == 0.76
    assert capped.json["unrounded"]["fb"] == pytest.approx(1156.7, abs=0.1)
    assert "capped" in capped.err


def test_a_wall_log(run):
    found = run(f"logs wall --width 5 --height 6 --ratio 0.61 --kerf top:0.5:1 {PINE} --json").json
    assert [own["knot"] for own in found["knot_limits"].values()] == [1.625, 2.125, 2.5, 2.5]
    assert list(found["design_values"].values()) == [925, 950, 575, 65, 625, 220, 1_100_000]
    text = run("logs wall --points '0,0 5,0 5,6 0,6' --narrow-knot 2.125 --wide-knot 2.5").out
    assert "5 in. wide, 6 in. high" in text
    assert "Ratio, lateral load   0.61" in text


def test_adjust(run):
    line = "adjust --grade 1650f-1.5E --wet --load '100:1 year' --load 20:permanent --lrfd 0.8"
    found = run(f"{line} --json").json
    assert found["adjusted"]["fb"] == pytest.approx(1650 * 0.85 / 0.93)
    assert found["lrfd"]["fc"] == pytest.approx(1700 * 0.8 * 2.4 * 0.9 * 0.8)
    assert [case["governs"] for case in found["load_cases"]] == [True, False]
    assert "111.6  governs" in run(line).out
    scl = run("adjust --kind scl --fb 2600 --published-depth 12 8 --depth 24 --json").json
    assert scl["factors"] == {"fb": {"size": pytest.approx(0.5**0.25)}}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("logs beam --diameter 8 --knot 2 --flat 1.3", "0.3R"),
        ("logs beam --diameter 8 --knot nan", "isn't a number"),
        ("logs beam --diameter 8 --knot 2 --e 0.994", "200,000 to 4,000,000 psi"),
        ("logs wall --diameter 8 --narrow-knot 7 --wide-knot 2", "larger than its"),
        ("logs wall --points '0,0 6,6 6,0 0,6' --ratio 0.5", "crosses itself"),
        ("logs wall --ratio 0.5", "sizes of one shape"),
        ("logs wall --shape flat-sided --diameter 8 --ratio 0.5", "needs its height"),
        ("logs wall --shape round --diameter 8 --width 6 --ratio 0.5", "takes no --width"),
        ("logs wall --diameter 8 --ratio 0.5 --kerf up:1:1", "top:0.5:1"),
        ("adjust --grade M-14 --temperature 151", "150 °F"),
        ("adjust --grade M-14 --fb 900", "its own --fb"),
        ("adjust --grade M-14 --load heavy", "20:permanent"),
        ("adjust --kind scl --fb 2600 --wet", "dry service only"),
        ("adjust --kind log", "at least one"),
    ],
)
def test_bad_input(run, line, cause):
    ran = run(line)
    assert (ran.code, ran.out) == (2, "")
    assert cause in ran.err
