import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingrade.standards.d1990 import adjust_for_moisture, compare_cells
from tests.standards.statistics.samples import scattered


def test_p_of_exactly_five_percent_reaches_the_level():
    found = compare_cells([4, 5, 6], [1, 2, 3])
    assert (found.p_value, found.action_level_reached) == (0.05, True)
    assert not compare_cells([4, 5, 6], [1, 2, 3], two_sided=True).action_level_reached


def test_an_upward_shift_never_reaches_the_level():
    found = compare_cells(range(1, 20), range(30, 50), two_sided=True)
    assert found.p_value < 0.001
    assert not found.action_level_reached
    assert "upward" in found.verdict


def test_samples_too_small_to_ever_reach_the_level_say_so():
    found = compare_cells([4000, 5000], [100, 200])
    assert (found.action_level_reached, found.action_level, found.margin) == (False, None, None)
    assert "too small" in found.verdict
    assert "no drop could" in found.warnings[0]


def test_action_level_matches_a_search_with_rs_wilcox_test():
    baseline, sample = scattered(70, 101, 3000), scattered(60, 37, 3000)
    found = compare_cells(baseline, sample)
    assert (found.action_level, found.margin) == pytest.approx(
        (3358.840127389, 1 - 0.9714649681529)
    )
    assert compare_cells(baseline, sample, two_sided=True).margin == pytest.approx(
        1 - 0.9661063653899
    )


CELLS = st.lists(st.integers(100, 130), min_size=8, max_size=70).map(np.array)


@given(CELLS, CELLS, st.booleans())
def test_the_verdict_turns_at_the_action_level(baseline, sample, two_sided):
    scaling = 1 - compare_cells(baseline, sample, two_sided=two_sided).margin
    below, above = (
        compare_cells(baseline, sample * scaling * nudge, two_sided=two_sided)
        for nudge in (1 - 1e-9, 1 + 1e-9)
    )
    assert (below.action_level_reached, above.action_level_reached) == (True, False)


def test_advice_that_disagrees_is_named_and_decides_nothing():
    baseline = np.arange(4000, 4040)
    sample = np.concatenate([np.arange(3000, 3030), np.arange(5000, 5010)])
    mills = [mill for mill in "abcd" for _ in range(10)]
    found = compare_cells(baseline, sample, baseline_mills=mills, sample_mills=mills)
    assert found.action_level_reached
    assert found.mill_aware.p_lower > 0.05
    assert "disagrees" in found.warnings[0]


@pytest.mark.parametrize(("bundle", "p"), [(2, 0.142661), (3, 1.09188e-4)])
def test_real_bundles_after_the_moisture_adjustment(reference, bundle, p):
    def adjusted(number):
        path = reference / "lumber-2x4" / f"bending-bundle-{number}.csv"
        table = np.genfromtxt(path, delimiter=",", names=True)
        return adjust_for_moisture("mor", table["mor"], table["moisture"])

    assert compare_cells(adjusted(1), adjusted(bundle)).p_value == pytest.approx(p, rel=5e-6)
