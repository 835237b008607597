import numpy as np
import pytest

from ingrade.standards.d1990 import (
    Criterion,
    Grade,
    Pieces,
    Question,
    Target,
    check_cell,
    implied_design_value,
    standard_cells,
)

CELL = Target.parse("#2 2X8 mor")
RAMP = np.linspace(3000, 9000, 60)


def cell(values, **columns):
    """A 2x8 on 144 in., so that standard conditions leave its values as they are."""
    pieces = Pieces(mor=values, grade="No.2", size="2x8", span=144, **columns)
    return standard_cells(pieces, [CELL])[CELL]


def test_a_strength_s_implied_value_and_one_sample_test():
    found = implied_design_value("mor", 2500 + 100 * np.arange(1, 61), Grade.NO_2, "2x4", 1800)

    to_2x4 = (7.25 / 3.5) ** 0.29 / 2.1
    assert (found.value, found.unrounded) == (1600, pytest.approx(2700 * to_2x4))
    assert found.needed == pytest.approx(1775 / to_2x4)
    assert found.p_short == pytest.approx(0.180335056)  # R: binom.test(5, 60, 0.05, "greater")


def test_e_is_judged_on_its_mean():
    found = implied_design_value("moe", np.linspace(1.2e6, 1.5e6, 30), Grade.NO_2, "2x4", 1.5e6)

    assert found.value == 1_400_000
    assert found.p_short == pytest.approx(0.000222811, rel=1e-4)  # R's t.test


def test_under_28_pieces_imply_no_strength_and_confirm_nothing():
    check = check_cell(CELL, None, cell(RAMP[-27:]), Criterion(Question.WITHIN_RANGE), ("2x8", 500))
    assert (check.implied.value, check.shifted) == (None, True)


def test_a_value_exactly_at_the_end_of_the_range_is_within_it():
    sample = cell(np.full(30, 2.1 * 950))
    verdicts = [
        check_cell(
            CELL, None, sample, Criterion(Question.WITHIN_RANGE, False, share), ("2x8", 1000)
        )
        for share in (0.05, 0.049)
    ]
    assert [check.shifted for check in verdicts] == [False, True]


def test_a_rise_differs_in_a_reassessment_but_never_reaches_the_action_level():
    baseline, stronger = cell(RAMP), cell(1.3 * RAMP)
    assert check_cell(CELL, baseline, stronger, Criterion(Question.DIFFERENCE)).shifted
    assert not check_cell(CELL, baseline, stronger, Criterion(two_sided=True)).shifted


def test_advice_that_disagrees_says_so():
    mills = [str(i // 20) for i in range(60)]
    by_mill = check_cell(
        CELL, cell(RAMP, mill=mills), cell(0.85 * RAMP, mill=[f"x{m}" for m in mills])
    )
    assert by_mill.shifted
    assert by_mill.within_mill_correlation > 0.8
    assert "The mill-aware test, which is only advice, disagrees" in by_mill.disagreements[0]

    by_region = check_cell(CELL, cell(RAMP), cell(RAMP + 1, region=mills), published=("2x8", 2000))
    assert not by_region.shifted
    assert "the 5th percentile is significantly under" in by_region.disagreements[0]
    assert "regions are significantly low: 0." in by_region.disagreements[1]

    wet = check_cell(CELL, cell(RAMP, moisture=15), cell(0.85 * RAMP, moisture=23))
    assert not wet.shifted
    assert "the adjustments decide this cell" in wet.disagreements[0]
