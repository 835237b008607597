from dataclasses import replace
from decimal import Decimal

import pytest

from ingrade.standards import InputError, msr
from tests.standards.msr.lines import PLAN


@pytest.mark.parametrize(
    ("e", "limit", "min_e"),
    [
        (1_200_000, 121_000, 984_000),
        (1_500_000, 186_000, 1_230_000),
        (1_800_000, 260_000, 1_476_000),
        (2_000_000, 314_000, 1_640_000),
    ],
)
def test_the_default_limits(e, limit, min_e):
    plan = msr.default_plan(msr.Grade("new", msr.System.MSR, 1650, e, 1020, 1700))
    assert (plan.cusum_limit, plan.min_e, plan.cusum_reference) == (limit, min_e, e - 50_000)


def test_mel_has_its_own_defaults():
    plan = msr.default_plan(msr.find_grade("M-11"), "2x6")
    assert (plan.cov, plan.min_e, plan.tension_daily) == (Decimal("0.15"), 1_125_000, True)
    assert plan.span == Decimal("115.5")


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("cusum_limit", -186_000, "greater than zero"),
        ("cusum_limit", 1_860_000, "under the grade's E"),
        ("min_e", 1_460_000, "reversed"),
        ("retest_mean", 1_000_000, "over the minimum E"),
        ("e", 15_000_000, "can't be over"),
        ("cov", Decimal(11), "under 100 %"),
        ("cov", Decimal("NaN"), "must be a number"),
        ("span", Decimal("Infinity"), "must be a number"),
        ("bending_factor", Decimal("0.21"), "1 to 10 times"),
        ("low_in_sample", 6, "fewer pieces"),
        ("retest_breaks", -1, "zero or more"),
        ("retest_low", 30, "fewer than the retest"),
        ("qualification_sizes", ((78, 2), (53, 1)), "rising sizes"),
        ("qualification_sizes", (), "rising sizes"),
        ("sampling_hours", 0, "1 to 24"),
        ("escalate_episodes", 1, "two episodes"),
    ],
)
def test_reversed_and_negative_limits_are_refused_in_plain_words(field, value, cause):
    with pytest.raises(InputError, match=cause) as error:
        replace(PLAN, **{field: value})
    assert error.value.field == field


def test_a_line_cannot_open_from_a_negative_sum():
    with pytest.raises(InputError, match="from 0"):
        msr.Opening(0, cusum=-1)


@pytest.mark.parametrize(
    ("reference", "cov"), [(500_000, "0.11"), (9_000_000, "0.11"), (1_450_000, "0.0001"), (1, "0")]
)
def test_constants_that_admit_no_limit_are_refused(reference, cov):
    with pytest.raises(InputError):
        msr.solve_cusum_limit(1_500_000, reference, Decimal(cov), 5)
