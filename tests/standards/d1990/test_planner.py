from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from ingrade.standards import InputError
from ingrade.standards.d1990 import (
    Mill,
    SamplingDesign,
    allocate_mills,
    compare_cells,
    mills_needed,
    simulate_rounds,
)

MILLS = [
    *(Mill(f"N{i}", "North", output) for i, output in enumerate((300, 150, 75, 45, 30))),
    *(Mill(f"S{i}", "South", 40) for i in range(10)),
    Mill("Idle", "West", 0),
]


def test_the_simulation_signals_as_the_real_tests_do():
    """Small, unequal and two-sided, where the exact test applies."""
    design = SamplingDesign(
        5, 4, 0.2, 0.3, 0.2, baseline_mills=8, baseline_pieces=3, two_sided=True
    )
    random, sigma, signals = np.random.default_rng(7), np.log(1.09) ** 0.5, []

    def side(mills, pieces, name):
        logs = 0.2**0.5 * random.normal(size=(mills, 1)) + 0.8**0.5 * random.normal(
            size=(mills, pieces)
        )
        return np.exp(sigma * logs.ravel()), [f"{name}{i // pieces}" for i in range(logs.size)]

    for _ in range(400):
        (old, old_mills), (new, new_mills) = side(8, 3, "old"), side(5, 4, "new")
        found = compare_cells(
            old, 0.8 * new, two_sided=True, baseline_mills=old_mills, sample_mills=new_mills
        )
        signals.append((found.action_level_reached, found.mill_aware.p_lower <= 0.025))

    simulated = simulate_rounds(design)
    powers = [simulated.wilcoxon.power, simulated.clustered.power]
    assert np.mean(signals, axis=0) == pytest.approx(powers, abs=0.06)


@pytest.mark.parametrize("test", ["wilcoxon", "clustered"])
def test_the_mills_needed_give_the_power(test):
    design = SamplingDesign(1, 4, drop=0.1)
    mills = mills_needed(design, 0.8, clustered=test == "clustered")

    found = simulate_rounds(replace(design, mills=mills), runs=5000)
    assert getattr(found, test).power == pytest.approx(0.81, abs=0.025)


def test_a_small_baseline_caps_the_power():
    assert mills_needed(SamplingDesign(36, 10, baseline_mills=4), 0.9) is None


def test_one_mill_has_no_mill_aware_test():
    assert simulate_rounds(SamplingDesign(1, 30), runs=100).clustered is None


def test_regions_get_mills_by_production_and_each_mill_its_chance():
    draws = [allocate_mills(MILLS, 5, seed) for seed in range(2000)]

    assert {tuple(len(region.mills) for region in draw) for draw in draws} == {(3, 2)}
    drawn = Counter(mill.name for draw in draws for region in draw for mill in region.mills)
    chances = [drawn[name] / 2000 for name in ("N0", "N1", "N2", "N3", "N4", "S0", "Idle")]
    assert chances == pytest.approx([1, 1, 0.5, 0.3, 0.2, 0.2, 0], abs=0.035)
    assert not any(set(region.mills) & set(region.reserves) for region in draws[0])


def test_a_seed_gives_one_draw_whatever_the_order():
    assert allocate_mills(MILLS, 7, 3) == allocate_mills(MILLS[::-1], 7, 3)
    assert [len(region.mills) for region in allocate_mills(MILLS, 15, 3)] == [5, 10]
    with pytest.raises(InputError, match="from the 15 that have any production"):
        allocate_mills(MILLS, 16, 3)
    with pytest.raises(InputError, match="listed twice"):
        allocate_mills([*MILLS, MILLS[0]], 2, 3)
