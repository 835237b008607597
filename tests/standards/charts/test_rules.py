from itertools import pairwise

import numpy as np

from ingrade.standards.charts import NELSON, Baseline, Design, Kind, Rule, Subgroups, control_chart


def plainly(z):
    """The rules that the last of these points breaks."""

    def last(n):
        return z[-n:] if len(z) >= n else None

    found = {Rule.BEYOND_LIMITS: abs(z[-1]) > 3}
    sign = 1 if z[-1] > 0 else -1
    found[Rule.TWO_OF_THREE] = abs(z[-1]) > 2 and sum(sign * v > 2 for v in z[-3:]) >= 2
    found[Rule.FOUR_OF_FIVE] = abs(z[-1]) > 1 and sum(sign * v > 1 for v in z[-5:]) >= 4
    found[Rule.EIGHT_ON_ONE_SIDE] = last(8) and all(sign * v > 0 for v in last(8))
    found[Rule.NINE_ON_ONE_SIDE] = last(9) and all(sign * v > 0 for v in last(9))
    steps = "".join("u" if b > a else "d" if b < a else "=" for a, b in pairwise(z[-14:]))
    found[Rule.SIX_TRENDING] = steps.endswith(("u" * 5, "d" * 5))
    found[Rule.FOURTEEN_ALTERNATING] = steps in ("ud" * 6 + "u", "du" * 6 + "d")
    found[Rule.FIFTEEN_NEAR_CENTER] = last(15) and all(abs(v) <= 1 for v in last(15))
    found[Rule.EIGHT_AWAY_FROM_CENTER] = (
        last(8) and all(abs(v) > 1 for v in last(8)) and min(last(8)) < 0 < max(last(8))
    )
    return sum(rule for rule, is_broken in found.items() if is_broken)


def flags(values, baseline, rules=NELSON | Rule.EIGHT_ON_ONE_SIDE):
    design = Design(Kind.INDIVIDUALS, rules)
    return control_chart(design, baseline, Subgroups.of(values)).panels[0].rules.tolist()


def test_every_rule_agrees_with_a_plain_reading_of_it():
    random = np.random.default_rng(1)
    zigzag = 1.3 * (-1) ** np.arange(80) + random.normal(0, 0.8, 80)
    shapes = [random.normal(0, sd, 150) for sd in (0.5, 1, 3)]
    shapes += [zigzag, 3 * np.sin(np.arange(150) / 4) + random.normal(0, 0.3, 150)]
    z = (np.round(np.concatenate(shapes) * 4) / 4).tolist()  # many lie exactly on a line
    expected = [plainly(z[:end]) for end in range(1, len(z) + 1)]
    assert flags(z, Baseline(0, 1)) == expected
    assert all(any(found & rule for found in expected) for rule in Rule)
    assert flags(z, Baseline(0, 1), NELSON) == [f & ~8 for f in expected]


def test_a_value_on_a_limit_is_inside_it_despite_floating_point():
    assert (1.53 - 1.5) / 0.01 > 3
    assert flags([1.53, 1.47, 1.531], Baseline(1.5, 0.01), Rule.BEYOND_LIMITS) == [0, 0, 1]


def test_a_gap_neither_ends_a_pattern_nor_adds_to_it():
    found = flags([0.5] * 7 + [None, 0.5], Baseline(0, 1))
    assert found == [0] * 8 + [Rule.EIGHT_ON_ONE_SIDE]
