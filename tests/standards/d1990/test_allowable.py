import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingrade.standards import InputError
from ingrade.standards.d1990 import CellTail, Grade, check_cells, design_value, estimate_property


def at_2x8(name, stress):
    return design_value(name, stress * {"ucs": 1.9}.get(name, 2.1), Grade.NO_2, "2x8")


@pytest.mark.parametrize(
    ("stress", "expected"),
    [
        (962.5, (950, 937.5, 962.5)),
        (987.5, (1000, 987.5, 1025)),
        (1025, (1000, 987.5, 1025)),
        (1075, (1100, 1075, 1125)),
    ],
)
def test_rounding_has_ties_to_even_and_shows_its_steps(stress, expected):
    found = at_2x8("mor", stress)
    assert (found.value, found.rounds_down_at, found.rounds_up_at) == expected


@given(st.sampled_from(["mor", "uts", "ucs"]), st.floats(500, 9000))
def test_the_value_changes_just_past_its_margin_and_shortfall(name, value):
    found = design_value(name, value, Grade.SS)
    fallen, risen = value * (1 - found.margin), value * (1 + found.shortfall)
    near = (fallen - 0.01, fallen + 0.01, risen - 0.01, risen + 0.01)
    a, b, c, d = (design_value(name, other, Grade.SS).value for other in near)
    assert a < b == found.value == c < d


def test_wet_service_and_repetitive_members():
    cases = [("mor", 1150), ("mor", 1200), ("uts", 2000), ("ucs", 750), ("ucs", 775)]
    assert [at_2x8(*case).wet for case in cases] == [1150, 1020, 2000, 750, 620]
    assert design_value("moe", 1e6, Grade.SS).wet == 900_000
    assert (at_2x8("mor", 1000).repetitive, at_2x8("uts", 1000).repetitive) == (1150, None)


def test_narrow_wide_thick_and_flatwise():
    def fb(size, **more):
        return design_value("mor", 2100, Grade.SS, size, 144, **more).unrounded

    assert [fb("2x3"), fb("2x4"), fb("2x10", flatwise=True)] == pytest.approx(
        [1000 * (7.25 / 3.5) ** 0.29] * 3
    )
    assert fb("2x14") == pytest.approx(900 * (7.25 / 11.5) ** 0.29)
    assert [fb("3x8"), fb("4x8"), fb("4x8", thickness_factor=False)] == pytest.approx(
        [1000, 1100, 1000]
    )


def test_compression_estimates_nothing():
    with pytest.raises(InputError, match="MOR can't be estimated from UCS"):
        estimate_property("mor", "ucs", 3000)


def test_a_value_exactly_on_a_cells_limit_passes():
    checks = check_cells("mor", 1050, [CellTail("2x8", 144, 1000, 1050)])
    assert [(check.after, check.governing) for check in checks] == [(1050, None)] * 2
    assert check_cells("mor", 1090, [CellTail("2x8", 144, 1000, 1200)])[1].after == 1050


TAILS = st.dictionaries(
    st.sampled_from(["2x4", "2x6", "2x10"]),
    st.tuples(st.floats(50, 200), st.floats(500, 9000), st.floats(0, 900)),
    min_size=1,
)


@given(st.sampled_from(["mor", "uts", "ucs"]), st.floats(500, 9000), TAILS)
def test_a_data_check_never_raises_a_value_and_leaves_every_cell_passing(name, value, tails):
    cells = [CellTail(size, span, p05, p05 + more) for size, (span, p05, more) in tails.items()]
    first, second = check_cells(name, value, cells)
    assert second.after <= first.after <= value
    for tail in cells:
        assert (
            second.cells[tail.size].after
            <= min(tail.upper_limit, tail.p05 + 100, tail.p05 * 1.05) + 1e-6
        )
