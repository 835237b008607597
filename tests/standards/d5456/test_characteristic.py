import math

import numpy as np
import pytest

from ingrade.standards import InputError
from ingrade.standards.d5456 import Distribution, Property, characteristic_value
from tests.standards.d5456.samples import normal, scores

FB = Property.BENDING


def test_symmetric_results_take_the_normal_limit():
    found = characteristic_value(FB, normal(53))
    assert (found.distribution, found.value) == ("normal", pytest.approx(6555.636766))
    assert found.relative_error == pytest.approx(0.027344746)
    assert [fit.standard_error for fit in found.fits] == pytest.approx([0, 52.957002], abs=1e-5)


def test_skewed_results_take_the_lognormal_limit():
    found = characteristic_value(FB, 8000 * np.exp(0.15 * scores(60)))
    assert (found.distribution, found.value) == ("lognormal", pytest.approx(6112.015859))
    assert [fit.standard_error for fit in found.fits] == pytest.approx([118.179221, 0], abs=1e-5)


@pytest.mark.parametrize(("n", "rank"), [(53, 2), (77, 2), (78, 3)])
def test_the_nonparametric_limit_is_an_order_statistic(n, rank):
    found = characteristic_value(FB, 5000 + np.arange(n, 0, -1), Distribution.NONPARAMETRIC)
    assert (found.value, found.enough) == (5000 + rank, True)


@pytest.mark.parametrize(
    ("name", "n", "cov", "more"),
    [
        (FB, 52, 0.10, 1),
        (FB, 53, 0.10, 0),
        (FB, 53, 0.16, 1),  # a standard error of 5.04 %
        (FB, 54, 0.16, 0),
        (FB, 53, 0.20, 45),
        (Property.PERP_LX, 29, 0.10, 1),
        (Property.PERP_LX, 30, 0.23, 0),  # within 4.93 %
        (Property.PERP_LX, 30, 0.24, 2),  # within 5.14 %
        (Property.PERP_LX, 30, 0.30, 19),
    ],
)
def test_how_many_more_pieces_are_needed(name, n, cov, more):
    found = characteristic_value(name, normal(n, cov=cov))
    assert (found.more_needed, found.enough, bool(found.shortfall)) == (more, not more, more > 0)


def test_a_normal_limit_below_zero_is_never_enough():
    found = characteristic_value(FB, [100] * 50 + [20_000] * 10, Distribution.NORMAL)
    assert (found.value < 0, found.enough, found.more_needed) == (True, False, None)


@pytest.mark.parametrize(
    ("name", "values", "distribution"),
    [(FB, [0, 1, 2], None), (FB, [1], "mean"), (Property.E, [1], "normal")],
)
def test_bad_input_is_refused(name, values, distribution):
    with pytest.raises(InputError):
        characteristic_value(name, values, distribution)


@pytest.mark.parametrize("distribution", ["normal", "lognormal"])
def test_the_limit_is_below_the_true_fifth_percentile_three_times_in_four(distribution):
    """2,000 simulated samples of 53: the share's standard error is 0.01."""
    logs = distribution == "lognormal"
    draws = np.random.default_rng(5456).standard_normal((2000, 53))
    samples = 8000 * np.exp(0.15 * draws) if logs else 8000 + 800 * draws
    truth = 8000 * math.exp(-1.644854 * 0.15) if logs else 8000 - 1.644854 * 800
    limits = np.array([characteristic_value(FB, each, distribution).value for each in samples])
    assert (limits < truth).mean() == pytest.approx(0.75, abs=0.025)
