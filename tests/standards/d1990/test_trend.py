"""The fixed values are from R: metafor's `rma(method="DL", test="adhoc")`, and survey 4.1."""

from datetime import date

import numpy as np
import pytest

from ingrade.standards.d1990 import TrendPoint, fit_trend, levels

DAYS = [*map(date.fromisoformat, ["20050301", "20090615", "20120110", "20160930", "20210505"])]
ERRORS = (0.012, 0.02, 0.01, 0.015, 0.011)


def points(medians):
    return [TrendPoint(*given, 4500) for given in zip(DAYS, medians, ERRORS, strict=False)]


@pytest.mark.parametrize(
    ("medians", "rate", "p", "reaches_on"),
    [
        (
            (5000, 4820, 4950, 4600, 4710),
            (-0.00428662948, -0.0103119702, 0.00177539423),
            0.0548472378,
            date(2029, 2, 28),
        ),
        (
            (5000, 4950, 4890, 4860, 4790),
            (-0.00257898641, -0.0056009569, 0.000452167818),
            0.0366341558,
            date(2045, 6, 2),
        ),
    ],
)
def test_the_line_is_metafor_s(medians, rate, p, reaches_on):
    trend = fit_trend(points(medians)[::-1])

    assert (trend.rate.value, trend.rate.low, trend.rate.high) == pytest.approx(rate)
    assert (trend.p_falling, trend.reaches_on) == (pytest.approx(p), reaches_on)
    assert trend.median_on(reaches_on) == pytest.approx(4500, rel=1e-5)


def test_it_warns_only_within_the_next_cycle():
    falling = points((5000, 4820, 4950, 4600, 4710))
    assert [fit_trend(falling, years).warning for years in (7, 8)] == [False, True]
    for medians in ((4400, 4450, 4480), (5000, 5000, 5000)):
        assert fit_trend(points(medians), 25).reaches_on is None


def test_it_needs_three_rounds_over_a_year():
    assert fit_trend(points((5000, 4000))) is None
    assert fit_trend([TrendPoint(DAYS[0], m, 0.01, 4500) for m in (5000, 4800, 4600)]) is None


def test_intervals_allow_for_mills_as_survey_does():
    i = np.arange(200)
    values = 4000 + i * 37 % 101 * 20 + i % 20 * 7 % 20 * 60 + i / 100
    found, plain = levels(values, [str(mill) for mill in i % 20]), levels(values)

    assert (found.mean.low, found.mean.high) == pytest.approx((5380.79047, 5762.99953))
    assert (found.median.value, found.p05.value) == pytest.approx((5560.475, 4422.0225))
    assert (found.median.low, found.median.high) == pytest.approx((5360.41875, 5780.30942))
    assert (found.p05.low, found.p05.high) == (None, pytest.approx(4649.06491))
    assert found.median_error > 1.3 * plain.median_error


@pytest.mark.parametrize("values", [[5000.0], [5000.0] * 4])
def test_too_few_or_equal_values_give_no_nan(values):
    found = levels(values, ["One mill"] * len(values))
    assert (found.median.value, found.p05.low, found.median_error) == (5000, None, 0)
