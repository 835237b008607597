"""Expected values are from R; see tests/standards/d5456/samples.py."""

import pytest

from tests.standards.d5456.samples import normal

SIZES = ("--test-size", 3.5, "--published-size", 12, "--m", 8)


@pytest.fixture
def scl(ingrade, tmp_path):
    def run(rows, *options, header="mor", value=2250, cov=0.10):
        path = tmp_path / "period.csv"
        path.write_text("\n".join([header, *map(str, rows)]))
        name = header.partition(",")[0]
        stated = ("--design-value", value, "--qualification-cov", cov)
        return ingrade("scl", path, "--property", name, *stated, *options)

    return run


def test_the_keys_that_programs_rely_on(scl):
    expected = {
        "n": 53,
        "distribution": "normal",
        "characteristic": pytest.approx(6555.636766),
        "design_stress": pytest.approx(2294.126106),
        "affirmed": True,
        "cov": pytest.approx(0.10),
        "m": None,
        "warnings": [],
    }
    found = scl(normal(53), *SIZES, "--json").json
    assert {key: found[key] for key in expected} == expected


def test_a_grown_spread_gives_a_new_m_and_a_reduction(scl):
    found = scl(normal(120, 9000, 0.16), *SIZES, "--json").json
    assert (found["affirmed"], found["reduce_to"]) == (False, 2175)
    assert (found["m"], found["design_stress"]) == pytest.approx((7.236864, 2196.654285))


def test_too_few_pieces_are_neither_affirmed_nor_reduced(scl):
    ran = scl(normal(52), *SIZES, "--json")
    assert (ran.json["affirmed"], "1 more" in ran.err) == (None, True)


def test_with_no_sizes_it_warns_that_they_are_taken_as_equal(scl):
    ran = scl(normal(53), "--json")
    assert ran.json["design_stress"] == pytest.approx(6555.636766 / 2.1)
    assert "taken as equal" in ran.err


def test_a_value_that_rests_on_exclusions_says_so(scl):
    rows = [f"{x},routine" for x in normal(53)] + ["5000,Rejected"] * 4 + ["5000,rejected."]
    ran = scl(rows, *SIZES, header="mor,purpose")
    assert "Affirmed Must be reduced" in " ".join(ran.out.split())
    assert "8.6%" in ran.out
    assert "recorded reason" in ran.err


@pytest.mark.parametrize(
    ("options", "stated", "cause"),
    [
        ((), {"cov": 10}, "a fraction"),
        ((), {"value": 18}, "in psi"),
        (("--test-size", 3.5), {}, "both"),
        ((*SIZES[:5], 0.125), {}, "looks like an exponent"),
        (("--test-size", 1e-300, "--published-size", 12), {}, "No specimen"),
        (("--ratio", 97), {}, "near 1"),
        (("--test-size", 89, "--published-size", 305), {}, "in inches"),
        ((), {"header": "mor,broke"}, "didn't break"),
    ],
)
def test_bad_input_names_its_cause(scl, options, stated, cause):
    ran = scl(["8000,no"] if "header" in stated else [8000], *options, **stated)
    assert (ran.code, ran.out) == (2, "")
    assert cause in ran.err


@pytest.mark.parametrize(
    ("column", "cells", "warning"),
    [
        ("width", (3.48, 3.53), None),
        ("width", (3.5, 9.5), "widths from 3.5 to 9.5 in."),
        ("width", (1.75, 1.75), "taken as 3.5 in. deep"),
        ("grade", ("1.5E", "2.0E"), "more than one grade"),
    ],
)
def test_a_file_of_other_sizes_or_grades_is_pointed_out(scl, column, cells, warning):
    rows = [f"{x},{cells[n % 2]}" for n, x in enumerate(normal(53))]
    warnings = scl(rows, *SIZES, "--json", header=f"mor,{column}").json["warnings"]
    assert [warning in each for each in warnings] == [True] * bool(warning)


def test_equal_results_are_pointed_out(scl):
    assert "all equal" in scl([9000] * 53, *SIZES).err


def test_a_reduction_names_the_level_at_which_rejected_lots_come_back(scl):
    """The tests support 2,294 psi, and 2275 x 2.1 x (12 / 3.5)^0.25 = 6,501."""
    rows = [f"{x}," for x in normal(53)] + ["6600,regraded", "7000,Re-examination"]
    ran = scl(rows, *SIZES, "--json", header="mor,purpose", value=2600)
    assert (ran.json["n"], ran.json["reduce_to"]) == (53, 2275)
    assert "control level is 6,501 psi" in ran.err


def test_weak_pieces_that_the_fitted_curve_misses_are_pointed_out(scl):
    ran = scl([*normal(90, 10_000, 0.05), *[6000] * 10], *SIZES, "--json")
    assert (ran.json["affirmed"], ran.json["needs_reason"]) == (True, True)
    assert "10.0 % are under" in ran.err
