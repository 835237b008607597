from dataclasses import replace

import numpy as np
import pytest

from ingrade.standards import InputError
from ingrade.standards.d5456 import DesignValue, Property, Verdict, evaluate
from tests.standards.d5456.samples import normal

FB = DesignValue(Property.BENDING, 2250, size=12, m=8, cov_basis=0.10, unit_size=3.5)
FT = DesignValue(Property.TENSION, 2500, size=240, m=8, cov_basis=0.10, unit_size=36)


def test_a_value_is_judged_at_its_published_size():
    bending, tension = evaluate(FB, normal(53)).kept, evaluate(FT, normal(53)).kept
    assert (bending.design_stress, bending.verdict) == (pytest.approx(2294.126106), "affirmed")
    assert bending.margin == pytest.approx(2294.126106 / 2250 - 1)
    assert (tension.design_stress, tension.verdict) == (pytest.approx(2462.674394), "reduce")
    assert tension.reduce_to == 2450


@pytest.mark.parametrize("n", [0, 2, 52])
def test_too_few_pieces_affirm_nothing_however_strong(n):
    found = evaluate(FB, normal(53, mean=20_000)[:n])
    assert found.verdict == Verdict.NOT_ENOUGH_DATA
    assert f"{53 - n} more" in found.kept.sentence


def test_too_large_a_standard_error_affirms_nothing():
    assert evaluate(FB, normal(53, 20_000, 0.16)).verdict == Verdict.NOT_ENOUGH_DATA


@pytest.mark.parametrize(("second", "verdict"), [(6090, "affirmed"), (6089.99, "reduce")])
def test_a_value_exactly_met_is_affirmed(second, verdict):
    """2,900 x 2.1 is 6,090."""
    results = [5000, second, *range(7000, 7051)]
    found = evaluate(DesignValue(Property.BENDING, 2900), results, distribution="nonparametric")
    assert (found.verdict, found.kept.reduce_to) == (verdict, 2875 if verdict == "reduce" else None)


def test_e_is_judged_by_its_mean():
    design = DesignValue(Property.E, 2_000_000)
    assert evaluate(design, normal(60, 2_000_000)).verdict == "affirmed"
    assert evaluate(design, normal(60, 1_999_000)).kept.reduce_to == 1_950_000


@pytest.mark.parametrize("design", [FB, FT])
@pytest.mark.parametrize(("cov", "m"), [(0.1149, None), (0.115, 8)])
def test_a_rise_of_one_and_a_half_points_recomputes_m(design, cov, m):
    found = evaluate(replace(design, m=14, single_size=False), normal(120, cov=cov)).kept
    assert (found.recomputed_m, found.new_m) == (m, m)


def test_a_new_m_lowers_the_design_stress():
    found = evaluate(FB, normal(120, 9000, 0.16)).kept
    assert (found.new_m, found.design_stress) == (
        pytest.approx(7.236864),
        pytest.approx(2196.654285),
    )
    assert (found.verdict, found.reduce_to) == ("reduce", 2175)


def test_a_higher_m_is_not_taken():
    found = evaluate(replace(FB, m=6), normal(120, cov=0.13)).kept
    assert (found.recomputed_m, found.new_m) == (8, None)
    assert found.design_stress == pytest.approx(
        found.characteristic.value / 2.1 * (3.5 / 12) ** (1 / 3)
    )


def test_a_ratio_that_covers_the_size_is_not_counted_twice():
    matched = replace(FB, ratio=0.8, qc_size=1.75)
    assert evaluate(matched, normal(53, 10_000)).kept.design_stress == pytest.approx(2294.126106)
    assert matched.control_level() == pytest.approx(2250 * 2.1 * (12 / 3.5) ** 0.25)


def test_specimens_of_two_depths_are_taken_to_one():
    results, sizes = normal(53), np.full(53, np.nan)
    results[::3], sizes[::3] = results[::3] * (3.5 / 7) ** 0.25, 7
    found = evaluate(FB, results, sizes=sizes).kept
    assert (found.design_stress, found.cov) == (pytest.approx(2294.126106), pytest.approx(0.10))


def test_retests_and_rejects_are_left_out_and_counted():
    results = [*normal(53), *[3000] * 7, *[9000] * 30, np.nan]
    place = np.arange(91)
    found = evaluate(FB, results, rejected=(place >= 53) & (place < 60), retest=place >= 60)
    assert (found.kept.n, found.whole.n, found.excluded) == (53, 90, 37)
    assert (found.reject_rate, found.kept.design_stress) == (
        pytest.approx(7 / 60),
        pytest.approx(2294.126106),
    )


@pytest.mark.parametrize("given", [{"sizes": [1]}, {"sizes": [1, 0]}, {"rejected": [0, 1]}])
def test_bad_input_is_refused(given):
    with pytest.raises(InputError):
        evaluate(FB, [8000, 9000], **given)


def test_a_short_product_whose_weak_lots_were_rejected_is_not_quietly_affirmed():
    """100 simulated years of 250 lots of five. The true 5th percentile is 10 % under the control
    level, and a lot with any piece under that level is rejected."""
    random, level = np.random.default_rng(106), 2250 * 2.1 * (12 / 3.5) ** 0.25
    mean = 0.9 * level / (1 - 1.644854 * 0.10)
    years = []
    for _ in range(100):
        lots = mean * (1 + random.normal(0, 0.07, (250, 1)) + random.normal(0, 0.0714, (250, 5)))
        rejected = np.repeat(lots.min(axis=1) < level, 5)
        years.append(evaluate(FB, lots.ravel(), rejected=rejected))
    flattered = [year for year in years if year.verdict == Verdict.AFFIRMED]
    assert len(flattered) > 50, "without the exclusions' effect this would show nothing"
    assert all(year.needs_reason for year in flattered)
    assert {year.whole.verdict for year in years} == {Verdict.REDUCE}
    assert np.mean([year.whole.margin for year in years]) == pytest.approx(-0.10, abs=0.01)


@pytest.mark.parametrize(("weak", "doubted"), [(11, False), (12, False), (13, True)])
def test_weak_pieces_that_the_fitted_curve_misses_need_a_reason(weak, doubted):
    """The level is 6,430. Of 200 pieces at a true 5 %, 12 or more are under it with a chance of
    0.300, and 13 or more with 0.204."""
    found = evaluate(replace(FB, cov_basis=0.15), [*normal(200 - weak, 9000, 0.05), *[6000] * weak])
    assert (found.verdict, found.needs_reason) == ("affirmed", doubted)
    assert ("limit falls 6.7 % short" in found.kept.sentence) == doubted


def test_a_product_short_only_in_its_tail_is_not_quietly_affirmed():
    """50 simulated years. One piece in ten is poorly bonded, which puts the true 5th percentile
    10 % under the control level. The fitted curve hides that, even with nothing left out."""
    random, level = np.random.default_rng(106), 2250 * 2.1 * (12 / 3.5) ** 0.25
    for _ in range(50):
        means = np.where(random.random((250, 5)) < 0.1, 0.9 * level, 1.5 * level)
        lots = random.normal(means, 0.06 * means)
        year = evaluate(FB, lots.ravel(), rejected=np.repeat(lots.min(axis=1) < level, 5))
        assert (year.verdict, year.whole.verdict) == ("affirmed", "affirmed")
        assert year.needs_reason
