import pytest

from ingrade.standards import InputError
from ingrade.standards.d1990 import (
    GqiMethod,
    Grade,
    Pieces,
    check_grade_quality,
    derive,
    strength_ratio,
)


@pytest.mark.parametrize(
    ("code", "width", "expected"),
    [
        ("51-07", 3.5, 46.5),
        ("51-08", 3.5, 53),
        ("51-17", 3.5, 82.2),
        ("51-18", 3.5, 85),
        ("51-22", 3.5, 100),
        ("00", 3.5, 100),
        ("0", 3.5, 100),
        ("14-00", 3.5, 100),
        ("17-00", 3.5, 100),
        ("42-11", 3.5, None),
        ("20-40/11-10", 3.5, 100 * (1 - (1.4 - 1 / 24) / 3.875)),
        ("20-40 / 12-30", 3.5, 100 * (1 - (1.05 - 1 / 24) / 3.875) ** 2),
        ("15-16", 6, 100 * (1 - 23 / 24 / 6.5)),
        ("15-40", 3.5, 100 * (1 - 59 / 24 / 3.5)),
    ],
)
def test_strength_ratio(code, width, expected):
    assert strength_ratio(code, width) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("code", "width", "cause"),
    [
        ("17-57", 3.5, "wider"),
        ("17-08", 13.25, "up to 12"),
        ("17", 3.5, "form"),
        ("20-20/11-30", 3.5, "larger than"),
        ("17-08/11-10", 3.5, "form"),
    ],
)
def test_no_strength_ratio(code, width, cause):
    with pytest.raises(InputError, match=cause):
        strength_ratio(code, width)


def factors(*gqis, method=GqiMethod.D1990):
    cells = {str(i): [gqi] * 30 for i, gqi in enumerate(gqis)}
    return list(check_grade_quality(Grade.NO_2, cells, method).factors.values())


def test_limits_of_five_on_average_and_seven_for_a_cell():
    assert factors(52, 49.9, 48.1) == [1, 1, 1]
    assert factors(52.1, 51, 46.9) == [50 / 52.1, 1, 1]
    assert factors(52, 50, 48.1) == [50 / 52, 1, 1]


def test_gqi_is_rounded_to_one_decimal_with_ties_to_even():
    assert factors(50.05) == [1]
    assert factors(50.15) == [50 / 50.2]


def test_clear_wood_and_missing_ratios_are_left_out():
    found = check_grade_quality(Grade.SS, {"a": [*range(41, 80), *[100] * 60, None], "b": [100]})
    assert found.observed == {"a": 42, "b": None}
    assert [d.outcome for d in found.diagnostics] == ["not_run", "passed"]


@pytest.mark.parametrize(
    ("method", "expected"),
    [("gtr-1", 45 / 51), ("gtr-2", 50 / 51), ("gtr-3", 1 - 6 / 45), ("gtr-4", 1 - 1 / 50)],
)
def test_the_older_factors_round_the_gqi_up(method, expected):
    assert factors(50.246, 40, method=GqiMethod(method)) == pytest.approx([expected, 1])


def test_a_derivation_works_its_lowest_strength_ratio():
    codes = ["17-08"] * 29 + ["17-16"]
    found = derive(Pieces(mor=range(3000, 3030), grade="No.2", size="2x4", failure_code=codes))
    step = found.steps[0]
    assert (step.inputs["piece"], step.inputs["failure code"]) == ("30", "17-16")
    assert step.output == pytest.approx(100 * (1 - (1 - 1 / 24) / 3.875) ** 2)
    assert "D)², with k = 16/16" in step.formula
