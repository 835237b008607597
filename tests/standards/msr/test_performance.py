import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from ingrade.standards import InputError, msr
from tests.standards.msr.lines import PLAN, simulated

AGENCY = replace(PLAN, sample_size=8, cusum_limit=90_000, low_in_sample=3, low_run=2, break_run=2)


def at(plan, drop, break_rate):
    return msr.plan_performance(plan, drops=[drop], break_rate=break_rate)[0]


def lumber(plan, drop, break_rate, count, size):
    random = np.random.default_rng(3)
    moe = plan.e * (1 - drop) * random.normal(1, float(plan.cov), (count, size))
    return moe, random.random((count, size)) < break_rate


@pytest.mark.parametrize(
    ("drop", "breaks", "run"), [(0, 0.05, 17), (0, 0.01, 29), (-0.05, 0.01, 135)]
)
def test_the_default_plan_against_a_separate_simulation(drop, breaks, run):
    assert at(PLAN, drop, breaks).run_length == pytest.approx(run, rel=0.03)


@pytest.mark.parametrize(
    ("plan", "drop", "breaks"), [(PLAN, 0, 0.05), (PLAN, 0.05, 0.01), (AGENCY, 0.01, 0.02)]
)
def test_run_lengths_against_a_simulation_through_the_engine(plan, drop, breaks):
    # Each run of shifts is followed by stiff, sound samples, which bring every sum back to zero.
    runs, shifts = 3000, 200 if drop == 0 else 80
    moe, broke = lumber(plan, drop, breaks, runs * (shifts + 2), plan.sample_size)
    for row in (shifts, shifts + 1):
        moe[row :: shifts + 2], broke[row :: shifts + 2] = 9_000_000, False
    fired = msr.replay(simulated(moe, broke), plan).points.signals.reshape(runs, -1)[:, :shifts] > 0
    assert fired.any(axis=1).all()
    lengths = fired.argmax(axis=1) + 1
    error = lengths.std() / math.sqrt(runs)
    assert at(plan, drop, breaks).run_length == pytest.approx(lengths.mean(), abs=3 * error)


@pytest.mark.parametrize(
    ("purpose", "size", "drop", "breaks"),
    [("retest", 30, 0, 0.05), ("retest", 30, 0.03, 0), ("qualification", 53, -0.01, 0.01)],
)
def test_the_chance_of_passing_against_a_simulation_through_the_engine(purpose, size, drop, breaks):
    samples = simulated(*lumber(PLAN, drop, breaks, 1500, size), msr.Purpose(purpose))
    passed = np.mean(msr.replay(samples, PLAN).points.result == msr.Result.PASSED)
    assert getattr(at(PLAN, drop, breaks), f"{purpose}_passes") == pytest.approx(passed, abs=0.035)


def test_with_the_counting_rules_off_it_is_the_cusum_alone():
    found = at(replace(PLAN, min_e=1, low_run=999), 0, 0)
    assert found.cusum_run_length == pytest.approx(150, rel=0.015)  # the limit is rounded
    assert found.run_length == pytest.approx(found.cusum_run_length, rel=0.002)
    assert found.retest_passes == pytest.approx(NormalDist().cdf(50 / 165 * 30**0.5), abs=1e-4)
    assert found.qualification_passes == pytest.approx(0.5, abs=1e-4)


@pytest.mark.parametrize("modes", [1, 2])
def test_breaks_alone_in_one_mode_and_in_both(modes):
    plan = replace(PLAN, min_e=1, breaks_in_sample=1, tension_daily=modes == 2)
    found = at(plan, -0.5, 0.02)
    assert found.run_length == pytest.approx(1 / (1 - 0.98 ** (5 * modes)), rel=1e-6)
    assert found.qualification_passes == pytest.approx((0.98**53 + 53 * 0.02 * 0.98**52) ** modes)
    assert found.cusum_run_length == msr.LONGEST_RUN


def test_the_extremes():
    assert at(PLAN, 0, 1).run_length == pytest.approx(1)
    assert at(PLAN, 0.6, 0).run_length == pytest.approx(1)
    assert at(PLAN, -1, 0).run_length == msr.LONGEST_RUN


@pytest.mark.parametrize("wrong", [{"break_rate": 5}, {"cov": 11}, {"cov": 1e-5}, {"drops": [3]}])
def test_impossible_conditions_are_refused(wrong):
    with pytest.raises(InputError):
        msr.plan_performance(PLAN, **wrong)
