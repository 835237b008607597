import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingrade.standards.statistics import histogram, summarize
from tests.standards.statistics.samples import scattered


def failed(summary):
    return {d.name: d.detail for d in summary.diagnostics if d.outcome == "failed"}


def test_matches_r():
    found = summarize(scattered(60, 37, 3000))
    assert (found.n, found.mean, found.sd) == pytest.approx((60, 3472.65, 302.2328670615))
    assert found.mean_interval == pytest.approx((3427.319243007, 3517.980756993))
    assert (found.median.value, found.p05.value, found.nonparametric.value) == pytest.approx(
        (3457.5, 3037.85, 3027)
    )
    assert (found.normal.value, found.normal.standard_error) == pytest.approx(
        (2930.273182525, 63.36718396744)
    )
    assert found.lognormal.value == pytest.approx(2960.107006966)
    assert [step.output for step in found.steps[:3]] == pytest.approx(
        [3037.85, 3027, 2930.273182525]
    )
    assert failed(found) == {}


def test_says_how_many_more_pieces_are_needed():
    assert "8 more" in failed(summarize(range(1, 21)))["sample_size"]


def test_none_and_one():
    assert (summarize([]).n, summarize([]).mean, summarize([]).steps) == (0, None, ())
    one = summarize([5])
    assert (one.mean, one.median.value, one.sd, one.normal, one.weibull) == (5, 5, None, None, None)


def test_survivors_are_never_taken_as_strengths():
    found = summarize([3000] + [3465] * 52, [True] + [False] * 52)
    assert (found.mean, found.sd, found.normal, found.lognormal, found.weibull) == (None,) * 5
    assert (found.nonparametric.value, found.nonparametric.at_least) == (None, 3465)
    assert found.p05_interval[0].value == 3000
    assert "52 of 53" in failed(found)["all_broke"]


def test_a_value_on_an_edge_goes_in_the_class_above():
    found = histogram([1000, 1499, 1500, 9000], 500)
    assert (found.edges[:3], found.edges[-1]) == ((1000, 1500, 2000), 9500)
    assert found.counts[:3] == (2, 1, 0)


@given(st.lists(st.integers(300, 25_000), min_size=1))
def test_classes_hold_every_value_and_are_narrow_enough(values):
    found = histogram(values, 500)
    assert found.counts == tuple(np.histogram(values, found.edges)[0])
    assert sum(found.counts) == len(values)
    assert np.diff(found.edges).max() <= 500


@pytest.mark.parametrize("wild", [1e6, 1e15])
def test_a_wild_value_makes_few_classes(wild):
    assert len(histogram([3000, wild], 500).counts) <= 402
