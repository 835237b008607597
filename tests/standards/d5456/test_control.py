from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

import pytest

from ingrade.standards import InputError
from ingrade.standards.d5456 import DesignValue, ProductType, Property, evaluate
from ingrade.standards.d5456.control import Frequency, Measure, Plan, default_plan, judge, rebased
from ingrade.standards.d5456.control.period import warning
from tests.standards.d5456.samples import normal

FB = DesignValue(Property.BENDING, 2600, size=12, m=8, cov_basis=0.10, unit_size=3.5)
VALUES = {
    Property.BENDING: FB,
    Property.E: DesignValue(Property.E, 2_000_000),
    Property.TENSION: DesignValue(Property.TENSION, 1600, size=48, m=8, unit_size=36),
}
PLAN = default_plan(ProductType.LSL, VALUES)


def with_limits(measure, **changes):
    limits = replace(PLAN.limits[measure], **{k: v and Decimal(v) for k, v in changes.items()})
    return replace(PLAN, limits={**PLAN.limits, measure: limits})


def judged(values, measure="mor", plan=PLAN, sums=None):
    return judge(plan, {Measure(measure): [Fraction(str(value)) for value in values]}, sums)[0]


def test_the_default_limits_follow_the_design_values():
    """2600 x 2.1 x (12/3.5)^(1/4) = 7429.7, and 1600 x 2.1 x (48/36)^(1/8) = 3483.02.
    7430 / (1 - 1.645 x 0.1) = 8892.9, and two standard errors under it is 8097.5."""
    mor = PLAN.limits["mor"]
    assert (mor.least_piece, mor.target, mor.sd, mor.least_mean) == (7430, 8893, 890, 8098)
    assert (PLAN.limits["uts"].least_piece, PLAN.limits["moe"].least_piece) == (3484, None)
    assert Plan.from_json(PLAN.as_json()) == PLAN


@pytest.mark.parametrize(
    ("measure", "on_it", "past_it", "signal"),
    [
        ("mor", [7430, 9500], [7429.99, 9500], "low_piece"),
        ("mor", [8097, 8099], [8097, 8098.99], "low_mean"),
        ("moisture", [11.9, 12.1], [11.9, 12.11], "high_mean"),
        ("bending_durability", [74.9, 75.1], [74.9, 75.09], "low_mean"),
    ],
)
def test_a_value_on_a_limit_passes(measure, on_it, past_it, signal):
    assert (judged(on_it, measure).signals, judged(past_it, measure).signals) == ([], [signal])


def test_the_ratio_is_applied_before_the_limit():
    found = judged([7800, 9900], plan=with_limits("mor", ratio="0.95"))
    assert (found.adjusted, found.signals) == ([7410, 9405], ["low_piece"])


def test_the_cusum_signals_past_four_standard_errors_and_a_good_lot_ends_it():
    """Four pieces with an s of 400 have a standard error of 200, so 8,700 adds 1.5 - 0.5."""
    plan, sums = with_limits("mor", target=9000, sd=400), {}
    found = [judged([mean] * 4, plan=plan, sums=sums) for mean in [8700] * 6 + [9000]]
    assert [each.cusum for each in found] == [1, 2, 3, 4, 5, 5, 3.5]
    assert [each.signals for each in found] == [[]] * 4 + [["drift"]] * 2 + [[]]


def test_a_reduction_moves_every_limit_of_its_property_and_no_other():
    """2400 x 2.1 x (12/3.5)^(1/4) = 6858.2, and 8893 x 6859 / 7430 = 8209.6."""
    new = rebased(PLAN, VALUES | {Property.BENDING: FB.revised(2400)}, 2)
    assert (new.limits["mor"].least_piece, new.limits["mor"].target) == (6859, 8210)
    assert new.limits["uts"] == PLAN.limits["uts"]


@pytest.mark.parametrize("test", ["bending", "tension", "internal_bond"])
def test_no_plan_ships_without_the_required_tests(test):
    loose = replace(PLAN.schedules[test], gates=False)
    with pytest.raises(InputError, match="before a lot ships"):
        replace(PLAN, schedules={**PLAN.schedules, test: loose})


@pytest.mark.parametrize(
    ("measure", "change"),
    [
        ("mor", {"least_piece": 7429}),
        ("mor", {"least_piece": None}),
        ("moe", {"target": 1_999_999}),
        ("bending_durability", {"least_mean": 74}),
    ],
)
def test_no_plan_sets_a_limit_under_the_design_value(measure, change):
    with pytest.raises(InputError):
        with_limits(measure, **change)


def test_a_week_is_a_calendar_week_when_the_clocks_change():
    zone = ZoneInfo("America/Vancouver")
    week = Frequency(5, 168).period(datetime(2025, 3, 9, 23, 30, tzinfo=zone))
    assert week == (datetime(2025, 3, 3, tzinfo=zone), datetime(2025, 3, 10, tzinfo=zone))


@pytest.mark.parametrize(("hours", "pieces"), [(1, 5), (8, 5), (8.5, 10), (24, 15)])
def test_a_long_lot_owes_a_sample_for_each_period(hours, pieces):
    assert Frequency(5, 8).pieces_for(timedelta(hours=hours)) == pieces


@pytest.mark.parametrize(
    ("mean", "cov", "warned"), [(9000, 0.109, None), (9000, 0.11, "widening"), (9700, 0.11, None)]
)
def test_a_rising_cov_is_warned_of_before_a_lower_m_takes_the_margin(mean, cov, warned):
    """With K = 1.747 a mean of 9,000 supports 2,903 psi at m = 14, but 2,544 at m = 8. A mean of
    9,700 would still support 2,742."""
    design = replace(FB, m=14, single_size=False)
    assert warning(evaluate(design, normal(120, mean, cov))) == warned
