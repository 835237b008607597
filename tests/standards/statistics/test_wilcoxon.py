"""The fixed values are from R 4.2's `wilcox.test` and `t.test`."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingrade.standards import InputError
from ingrade.standards.statistics import (
    hodges_lehmann,
    mill_aware_test,
    rank_sum_test,
    within_mill_correlation,
)
from ingrade.standards.statistics.shift import Differences
from tests.standards.statistics.samples import scattered

LOW, HIGH = [11, 14, 19, 23, 31], [17, 25, 28, 36, 40, 44]

# Sample, baseline; then W, one-sided p, two-sided p, shift and its interval.
CASES = {
    "one each": ([1], [2], 0, 0.5, 1, -1, None),
    "three each": ([1, 2, 3], [4, 5, 6], 0, 0.05, 0.1, -3, None),
    "small": (LOW, HIGH, 5, 0.04112554112554, 0.08225108225108, -13, (-26, 3)),
    "upward": (HIGH, LOW, 25, 0.974025974026, 0.08225108225108, 13, (-3, 26)),
    "ties": (
        [1, 2, 2, 3, 3, 3, 5, 8],
        [2, 3, 4, 4, 5, 6, 8, 9, 9],
        16.5,
        0.03224475551958,
        0.06448951103915,
        -2,
        (-5, 0),
    ),
    "same": (range(1, 11), range(1, 11), 50, 0.51513197879, 1, 0, (-3, 3)),
    "last exact": (
        scattered(49, 37, 0.5),
        scattered(49, 101, 100),
        977,
        0.05668225257172,
        0.1133645051434,
        -93.5,
        (-216.5, 21.5),
    ),
    "first normal": (
        scattered(50, 37, 0.5),
        scattered(49, 101, 100),
        1016,
        0.07225558025213,
        0.1445111605043,
        -86.5,
        (-206.5, 31.5),
    ),
    "exact tail": (
        range(1, 50),
        range(101, 150),
        0,
        3.925014596482e-29,
        7.850029192963e-29,
        -100,
        (-106, -94),
    ),
    "normal tail": (
        range(1, 201),
        range(301, 501),
        0,
        2.415428195199e-67,
        4.830856390398e-67,
        -300,
        (-312, -288),
    ),
    "coarse": (
        scattered(360, 37, 0) // 50,
        scattered(400, 101, 60) // 50,
        67513.5,
        0.06847380631404,
        0.1369476126281,
        -1,
        (-1, 0),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_matches_r(name):
    sample, baseline, w, lower, two_sided, estimate, interval = CASES[name]
    test, shift = rank_sum_test(sample, baseline), hodges_lehmann(sample, baseline)
    assert (test.w, test.p_lower, test.p_two_sided) == pytest.approx(
        (w, lower, two_sided), rel=1e-10, abs=0
    )
    assert (shift.estimate, shift.interval) == (estimate, interval)


def test_all_values_equal():
    test = rank_sum_test([7] * 5, [7] * 60)
    assert (test.p_lower, test.p_two_sided) == (1, 1)
    assert hodges_lehmann([7] * 5, [7] * 60).interval == (0, 0)


def test_an_empty_side_is_named():
    with pytest.raises(InputError, match="sample has no values"):
        rank_sum_test([np.nan], [1])


VALUES = st.lists(
    st.integers(0, 40).map(lambda i: i / 10) | st.floats(0, 4), min_size=1, max_size=60
)


@given(VALUES, VALUES, st.floats(0, 1))
def test_any_difference_equals_the_one_found_by_sorting_them_all(x, y, place):
    every = np.sort(np.subtract.outer(x, y), axis=None)
    rank = 1 + int(place * (len(every) - 1))
    assert Differences(np.array(x), np.array(y)).at(rank) == pytest.approx(
        every[rank - 1], abs=1e-14
    )


def test_shift_of_samples_too_large_to_pair_up():
    values = np.random.default_rng(1).lognormal(8.5, 0.3, 50_000)
    assert hodges_lehmann(values - 40, values).estimate == pytest.approx(-40)


def test_mill_aware_test_matches_r():
    x, y = scattered(24, 37, 3000), scattered(30, 101, 3200)
    paired = mill_aware_test(x, list("abcdef") * 4, y, list("abcdef") * 5)
    assert (paired.paired, paired.df, paired.p_lower) == (
        True,
        pytest.approx(5),
        pytest.approx(0.003057313067195),
    )
    welch = mill_aware_test(x, list("abcdef") * 4, y, list("abcdeg") * 5)
    assert (welch.paired, welch.df, welch.p_lower) == (
        False,
        pytest.approx(9.4377418099),
        pytest.approx(0.0003062407404728),
    )


def test_mill_aware_test_needs_two_mills_that_differ():
    assert mill_aware_test([1, 2], ["a", None], [3, 4], ["a", "b"]) is None
    assert mill_aware_test([1, 1], ["a", "b"], [1, 1], ["c", "d"]) is None


def test_within_mill_correlation_matches_rs_anova():
    values = [10, 12, 11, 15, 17, 16, 18, 9, 13]
    assert within_mill_correlation(values, list("aaabbbbcc")) == pytest.approx(0.8115942028986)
    assert within_mill_correlation(values, ["a"] * 9) is None
