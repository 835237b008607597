import pytest

from ingrade.standards import InputError, d245
from ingrade.standards.d245 import ClearWood, Place


def test_the_exclusion_limit():
    assert d245.exclusion_limit(5000, 800) == pytest.approx(3684)
    for sd in (0, -1, 3100, float("nan")):
        with pytest.raises(InputError, match="no exclusion limit"):
            d245.exclusion_limit(5000, sd)


def test_a_value_in_the_wrong_unit_is_refused():
    with pytest.raises(InputError, match="from 500 to 30,000 psi, not 25"):
        ClearWood(bending=25.04)


def test_the_quality_factor_steps_at_45_and_55():
    ratios = (0.44, 0.45, 0.54, 0.55)
    assert [d245.quality_factor(ratio) for ratio in ratios] == [0.8, 0.9, 0.9, 1.0]


def test_every_factor_reaches_its_own_value():
    wood = ClearWood(4200, 1900, 820, 300, 940_000)
    found = d245.design_values(
        wood, 0.5, 12, compression_ratio=0.6, shear_ratio=0.75, seasoning=d245.Seasoning.DRY
    )
    depth = 0.819481  # (1/6)^(1/9)
    expected = {"fb": 1000 * depth, "ft": 550, "fv": 150, "fc": 660, "fc_perp": 300, "e": 900_000}
    assert {name: v.unrounded for name, v in found.items()} == pytest.approx(expected, rel=1e-5)
    green = d245.design_values(wood, 0.5, 12)
    assert (green["fc"].value, green["fc_perp"].value, green["fv"].value) == (500, 200, 100)


def test_a_hardwood_has_larger_divisors_and_missing_figures_give_no_value():
    found = d245.design_values(ClearWood(4600, 2100, 900, hardwood=True), 0.5, 2)
    assert {n: v.value for n, v in found.items()} == {"fb": 1000, "ft": 550, "fv": 100, "fc": 500}


@pytest.mark.parametrize("place", Place)
@pytest.mark.parametrize("face", [2, 5.99, 6, 10, 12, 16])
def test_a_larger_knot_never_rates_higher(place, face):
    ratios = [d245.knot_ratio(face * i / 200, face, place) for i in range(201)]
    assert ratios == sorted(ratios, reverse=True)
    assert (ratios[0], ratios[-1] >= 0) == (1, True)


def test_a_face_over_12_inches_earns_no_larger_knot():
    assert d245.knot_limit(0.61, 16, Place.CENTRE) == d245.knot_limit(0.61, 12, Place.CENTRE)


def test_a_slope_between_rows_takes_the_steeper():
    assert [d245.slope_ratio(run) for run in (4, 9.9, 10, 15, 40)] == [0.27, 0.53, 0.61, 0.76, 1]
    assert [d245.slope_limit(ratio) for ratio in (0.2, 0.61, 0.62, 1)] == [4, 10, 12, 20]
    with pytest.raises(InputError, match="1 in 4 or flatter"):
        d245.slope_ratio(3.9)
