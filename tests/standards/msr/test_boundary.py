import numpy as np
import pytest

from ingrade.standards import InputError, msr

MOE = np.arange(1_200_000, 2_400_000, 100_000)
MOR = MOE * 5040 / 1_640_000  # through the Handbook's example, with no scatter


def test_real_lumber_against_r(reference):
    paths = [reference / f"lumber-2x4/bending-bundle-{n}.csv" for n in (1, 2, 3)]
    mor, moe = np.vstack(
        [np.loadtxt(p, delimiter=",", skiprows=1, usecols=(4, 5)) for p in paths]
    ).T
    found = msr.find_boundary(moe, mor, 1650)
    line = found.regression
    assert (line.intercept, line.slope) == pytest.approx((-1345.454816, 5.038286485e-3))
    assert (line.r_squared, line.residual_sd) == pytest.approx((0.5148091, 1310.748427))
    assert line.lower_at([1e6, 2e6]) == pytest.approx([1489.514423, 6541.996177])
    assert (found.steps[1].output, found.moe) == (pytest.approx(1_386_913.039), 1_387_000)
    accepted = (found.accepted_strong, found.accepted_weak)
    assert (*accepted, found.rejected_weak, found.rejected_strong) == (134, 1, 6, 33)
    assert (found.grade_yield, found.accepted_mean_e) == pytest.approx((135 / 174, 1_684_074.074))


def test_the_handbooks_example():
    assert msr.find_boundary(MOE, MOR, 2400).moe == 1_640_000


def test_the_grades_minimum_e_can_govern_and_a_piece_on_it_is_accepted():
    found = msr.find_boundary(MOE, MOR, 2400, min_e=1_800_000)
    assert (found.moe, found.accepted_strong, found.rejected_strong) == (1_800_000, 6, 1)
    assert "minimum E sets" in found.notes[0]


def test_the_line_is_not_followed_beyond_the_pieces_tested():
    easy, hard = (msr.find_boundary(MOE, MOR, fb) for fb in (900, 4000))
    assert (easy.moe, easy.grade_yield) == (1_200_000, 1)
    assert (hard.grade_yield, hard.accepted_mean_e) == (0, None)
    assert "doesn't support the grade" in hard.notes[0]


def test_a_piece_with_one_value_is_left_out():
    assert msr.regress_strength([*MOE, np.nan, 2e6], [*MOR, 9000, np.nan]).n == 12


@pytest.mark.parametrize(
    ("moe", "mor", "fb", "cause"),
    [
        (MOE[:9], MOR[:9], 1650, "9 have both"),
        (MOE, MOR[::-1], 1650, "doesn't clearly rise"),
        (MOE, [4000, 7000] * 6, 1650, "doesn't clearly rise"),
        ([1_500_000] * 12, MOR, 1650, "must both vary"),
        (MOE, -MOR, 1650, "greater than zero"),
        (MOE, MOR, 11.4, "Fb must be"),
    ],
)
def test_data_that_sets_no_boundary_is_refused(moe, mor, fb, cause):
    with pytest.raises(InputError, match=cause):
        msr.find_boundary(moe, mor, fb)


def test_the_fc_formula_gives_the_msr_rows_of_the_table():
    for grade in msr.GRADES[:11]:
        found = msr.axial_values(grade.fb)
        assert found.steps[1].output == pytest.approx(grade.fc, abs=15)


def test_ft_lies_between_the_rows_and_is_not_guessed_outside_them():
    found = msr.axial_values(2000)
    assert (found.ft, found.ft_range, found.fc) == (1440, (1000, 1600), 1830)
    assert msr.axial_values(900).ft is None


@pytest.mark.parametrize(("soft", "grade_e"), [(5, 1_900_000), (6, 1_200_000)])
def test_the_e_class_allows_five_percent_under_its_minimum(soft, grade_e):
    moe = np.array([1_000_000.0] * soft + [2_000_000.0] * (100 - soft))
    mor = moe / 200 + np.resize([-50, 50], 100)
    assert msr.find_boundary(moe, mor, 1000).grade_e == grade_e
