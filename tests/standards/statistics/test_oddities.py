from decimal import Decimal

import numpy as np
import pytest

from ingrade.standards.statistics.oddities import find_oddities


def simulated(random, count=60, step="0.01", sd=0.15):
    """Shifts differ from one another too, as they do in a mill."""
    values = random.normal(random.normal(1.7, 0.04, (count, 1)), sd, (count, 5))
    return [[round(value / float(step)) * Decimal(step) for value in row] for row in values]


@pytest.mark.parametrize("step", ["0.001", "0.01", "0.05", "0.1"])
def test_honest_records_are_left_alone_however_coarsely_they_are_read(step):
    random = np.random.default_rng(1)
    found = [find_oddities(simulated(random, step=step)) for _ in range(100)]

    assert sum(bool(each.repeats or each.uniform) for each in found) <= 2
    assert np.mean([each.usual_cov for each in found]) == pytest.approx(0.15 / 1.7, rel=0.05)


def test_a_copied_sample_is_found_from_afar_and_a_shuffled_one_from_near():
    samples = simulated(np.random.default_rng(2), count=300)
    samples[250], samples[42] = samples[7], samples[40][::-1]

    assert find_oddities(samples).repeats == [[7, 250], [40, 42]]


def test_made_up_values_that_hug_the_mean_are_found_as_one_stretch():
    random = np.random.default_rng(3)
    samples = simulated(random)
    samples[30:45] = simulated(random, count=15, sd=0.03)

    (stretch,) = find_oddities(samples).uniform

    assert 26 <= stretch.first <= 30
    assert 44 <= stretch.last <= 48


def test_a_line_that_only_ever_gives_one_value_is_not_its_own_standard():
    found = find_oddities([[Decimal("1.65")] * 5] * 12)

    assert found.repeats == [list(range(12))]


@pytest.mark.parametrize("samples", [[], [[Decimal(1)] * 2] * 9, [[Decimal(0)] * 5] * 9])
def test_too_little_to_judge(samples):
    found = find_oddities(samples)

    assert not found.repeats
    assert not found.uniform
