import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingrade.standards import InputError
from ingrade.standards.statistics import percentile, percentile_interval


@given(st.lists(st.floats(1, 1e4), min_size=1, max_size=120), st.sampled_from([0.05, 0.5, 0.9]))
def test_percentile_is_numpys_weibull_method(values, fraction):
    expected = np.quantile(values, fraction, method="weibull")
    assert percentile(values, fraction).value == pytest.approx(expected)


def test_rank_under_one_gives_the_smallest_value_flagged():
    found = percentile(range(10, 28))
    assert (found.value, found.rank, found.beyond_sample) == (10, 0.95, True)
    assert not percentile(range(10, 29)).beyond_sample


def test_interval_ranks_round_outwards():
    # 8.75 -/+ 1.1503 * sqrt(0.0475 * 176) is 5.42 and 12.08.
    low, high = percentile_interval(np.arange(1, 175))
    assert (low.value, high.value) == (5, 13)


def test_a_whole_rank_needs_no_neighbour():
    broke = [True] * 3 + [False] * 56
    assert percentile(np.arange(1, 60), broke=broke).value == 3


def test_a_survivor_at_or_below_the_rank_leaves_only_a_bound():
    values = np.arange(1.0, 60)
    found = percentile(values, broke=values != 2)
    assert (found.value, found.at_least) == (None, 3)


def test_a_survivor_is_stronger_than_a_break_at_the_same_stress():
    assert percentile([5] * 19, broke=[False] * 18 + [True]).value == 5


def test_missing_values_are_left_out():
    assert percentile([3, np.nan, 1, None], 0.5).value == 2
    assert percentile([np.nan]) is None
    assert percentile_interval([]) is None


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"values": [1, np.inf]}, "infinite"),
        ({"values": ["a"]}, "numbers"),
        ({"values": [[1], [2]]}, "one list"),
        ({"values": [1], "fraction": 5}, "between 0 and 1"),
        ({"values": [1, 2], "broke": [True]}, "for each value"),
        ({"values": [1, 2], "broke": ["yes", "no"]}, "True or False"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(InputError, match=cause):
        percentile(**arguments)
