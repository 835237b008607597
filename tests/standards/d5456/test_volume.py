from dataclasses import replace

import pytest

from ingrade.standards import InputError
from ingrade.standards.d5456 import DesignValue, Property, single_size_m, size_table, volume_effect
from tests.standards.d5456.samples import normal

BENDING, TENSION = Property.BENDING, Property.TENSION
FB = DesignValue(BENDING, 2600, size=12, m=8, unit_size=5.5)


@pytest.mark.parametrize(
    ("cov", "bending", "tension"),
    [(0.149, 8, 8), (0.15, 7.759280, 8), (0.151, 7.703798, 7.703798), (0.2, 5.687057, 5.687057)],
)
def test_m_from_one_size(cov, bending, tension):
    assert [single_size_m(name, cov) for name in (BENDING, TENSION)] == pytest.approx(
        [bending, tension]
    )


def test_the_two_exponents():
    strengths = {3.5: normal(78), 7: [7300], 14: [6400, 6600], 21: [6350]}
    found = volume_effect(BENDING, strengths, 3.5)
    assert (found.empirical, found.theoretical) == pytest.approx((0.1363329541, 0.184705629))


@pytest.mark.parametrize(
    ("name", "base", "q", "clause", "exponent"),
    [
        # Q is 0.1847, and the 5 % limit is reached at 0.1567 (20 in.) or 0.1495 (four depths).
        (BENDING, 3.5, 0.215, "A1.4.5.1", 0.22),
        (BENDING, 3.5, 0.1848, "A1.4.5.1", 0.18),
        (BENDING, 3.5, 0.1846, "A1.4.5.2", 0.18),
        (BENDING, 3.5, 0.1568, "A1.4.5.2", 0.16),
        (BENDING, 3.5, 0.1566, "A1.4.5.3", 0.16),
        (BENDING, 3.5, -0.02, "A1.4.5.3", 0.16),
        (BENDING, 7.25, 0.1496, "A1.4.5.2", 0.15),
        (BENDING, 7.25, 0.10, "A1.4.5.3", 0.15),
        # Q is 0.0924, and the limit at 20 ft is reached at 0.0666.
        (TENSION, 36, 0.11, "A1.4.5.1", 0.11),
        (TENSION, 36, 0.0667, "A1.4.5.2", 0.07),
        (TENSION, 36, 0.02, "A1.4.5.3", 0.07),
    ],
)
def test_each_branch_of_the_five_percent_rule(name, base, q, clause, exponent):
    others = {base * times: [8000 * times**-q] for times in (2, 3, 5)}
    found = volume_effect(name, {base: normal(78), **others}, base)
    assert (found.clause, found.exponent) == (clause, exponent)
    assert found.m == pytest.approx((2 if name == BENDING else 1) / exponent)


def test_one_size_gives_no_increase_below_that_tested():
    assert FB.size_factor(3.5) == FB.size_factor(5.5) == pytest.approx((12 / 5.5) ** 0.25)
    assert replace(FB, single_size=False).size_factor(3.5) == pytest.approx((12 / 3.5) ** 0.25)
    assert (FB.to_reference(16), FB.control_level(16)) == (1, pytest.approx(5460))


def test_a_lower_m_raises_no_members_value():
    lowered = FB.revised(m=6).revised(m=5)
    assert lowered.size_factor(7.25) == pytest.approx((12 / 7.25) ** 0.25)
    assert lowered.size_factor(18) == pytest.approx((12 / 18) ** 0.4)


@pytest.mark.parametrize("change", [{"value": 2601}, {"m": 8.1}, {"value": 0}])
def test_a_revision_never_raises(change):
    with pytest.raises(InputError):
        FB.revised(**change)


def test_the_table_ends_at_four_times_the_volume_tested():
    tested = replace(FB, largest_size=7, largest_span=126, largest_thickness=1.75)
    table = size_table(tested, [3.5, 14, 14.1])
    assert [row.stress for row in table.rows] == [
        pytest.approx(3159.93, abs=0.01),
        pytest.approx(2501.71, abs=0.01),
        None,
    ]
    assert [row.held for row in table.rows] == [True, False, False]
    assert (table.rows[1].longest_span, table.thickest) == (252, 5.25)


@pytest.mark.parametrize(
    "wrong", [{"m": 0.125}, {"m": None}, {"cov_basis": 10}, {"factor": 1.9}, {"property": "e"}]
)
def test_a_design_value_that_makes_no_sense_is_refused(wrong):
    with pytest.raises(InputError):
        replace(FB, **wrong)
