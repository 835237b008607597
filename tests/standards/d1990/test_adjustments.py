"""Expected values are worked here from the printed equations."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingrade.standards import InputError
from ingrade.standards.d1990 import (
    Grade,
    Loading,
    Meter,
    MoistureModel,
    TemperatureModel,
    adjust_dimension,
    adjust_for_loading,
    adjust_for_moisture,
    adjust_for_size,
    adjust_for_temperature,
    parse_grade,
    parse_size,
)


@pytest.mark.parametrize(
    ("name", "value", "moisture", "expected"),
    [
        ("mor", 5415, 10, 5415 - 3000 / 30 * 5),
        ("mor", 2415, 10, 2415),
        ("mor", 2000, 20, 2000),
        ("uts", 4350, 20, 4350 + 1200 / 60 * 5),
        ("ucs", 2800, 20, 2800 + 1400 / 14 * 5),
        ("mor", 4115, 60, 4115 + 1700 / 17 * 8),
        ("mor", 5615, 5, 5615 - 3200 / 32 * 7),
        ("moe", 1e6, 20, 1e6 * 1.5015 / 1.383),
    ],
)
def test_moisture(name, value, moisture, expected):
    assert adjust_for_moisture(name, value, moisture) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "a", "c", "b1", "b2"),
    [("mor", 10120.45, 1000, 2415, 40), ("uts", 7452.79, 0, 3150, 80), ("ucs", 5785, 0, 1400, 34)],
)
def test_normalization(name, a, c, b1, b2):
    up = (2300 - c) * a / 4000 + c
    adjusted = up + (up - b1) / (b2 - 20) * 5
    assert adjust_for_moisture(name, 2300, 20, normalizer=4000) == pytest.approx(
        (adjusted - c) * 4000 / a + c
    )


def test_shrinkage_has_its_own_caps():
    assert adjust_dimension("width", 3.6, 40) == pytest.approx(3.6 * 97.194 / 99.989)
    assert adjust_dimension("thickness", 1.5, 10) == pytest.approx(1.5 * 97.653 / 96.748)
    assert adjust_dimension("width", 3.6, 40, species="Western Redcedar") == pytest.approx(
        3.6 * 98.901 / 100
    )
    assert adjust_dimension("thickness", 1.5, 10, species="redwood") == pytest.approx(
        1.5 * 99.104 / 98.464
    )


def test_cold_mor_depends_on_moisture_and_grade():
    green = 0.568904 - 0.156207 + 0.007154281  # at 10 °F
    assert adjust_for_temperature("mor", 5000, 10, [12, 17.5, 30]) == pytest.approx(
        [5000, 5000 / (1 + green / 2), 5000 / (1 + green)]
    )
    assert adjust_for_temperature("mor", 5000, 10, 30, grade=Grade.SS) == pytest.approx(
        5000 / (1 + 0.6 * green)
    )
    assert adjust_for_temperature("mor", 5000, [46, 200], 30) == pytest.approx([5000, 5000])


def test_handbook_model_is_relative_to_73():
    found = adjust_for_temperature("moe", 1, [20, 100], [23, 12], model=TemperatureModel.HANDBOOK)
    assert found == pytest.approx([1.000326 / 1.12879, 0.997669 / 0.967753])


def test_size():
    assert adjust_for_size("mor", 1, 3.5, 59.5) == pytest.approx(
        (3.5 / 7.25) ** 0.29 * (59.5 / 144) ** 0.14
    )
    assert adjust_for_size("ucs", 1, 3.5, 10) == pytest.approx((3.5 / 7.25) ** 0.13)
    assert adjust_for_size("moe", 1, 3.5, 10) == 1


def test_meter():
    # At 50 °F, x is 10; the four-pin reading of 15 is 13.912 on two pins.
    expected = ((13.912 + 0.567 - 0.26 + 0.0051) / (0.881 * 1.0056**10) + 0.024) / 0.723
    assert Meter(four_pin=True).moisture(15, 50, "red  Spruce") == pytest.approx(expected)
    with pytest.raises(InputError, match="no meter correction for Southern Pine"):
        Meter().moisture(15, 73, "Southern Pine")


VALUES, NAMES = st.floats(500, 20_000), st.sampled_from(["mor", "uts", "ucs", "moe"])


@given(
    NAMES,
    VALUES,
    st.floats(2, 60),
    st.sampled_from(MoistureModel),
    st.none() | st.floats(3000, 12_000),
)
def test_moisture_there_and_back(name, value, moisture, model, normalizer):
    how = {"model": model, "normalizer": normalizer}
    there = adjust_for_moisture(name, value, moisture, **how)
    assert adjust_for_moisture(name, there, 15, moisture, **how) == pytest.approx(value)
    assert adjust_dimension(
        "width", adjust_dimension("width", value, moisture), 15, moisture
    ) == pytest.approx(value)


@given(
    st.sampled_from(["mor", "moe"]),
    VALUES,
    st.floats(-10, 150),
    st.floats(2, 60),
    st.sampled_from(TemperatureModel),
)
def test_temperature_there_and_back(name, value, temperature, moisture, model):
    there = adjust_for_temperature(name, value, temperature, moisture, model=model)
    assert adjust_for_temperature(
        name, there, 73, moisture, temperature, model=model
    ) == pytest.approx(value)


@given(NAMES, VALUES, st.floats(1.5, 15), st.floats(10, 30), st.sampled_from(Loading))
def test_size_and_loading_there_and_back(name, value, width, ratio, loading):
    there = adjust_for_size(name, value, width, width * ratio)
    assert adjust_for_size(name, there, to_width=width, to_length=width * ratio) == pytest.approx(
        value
    )
    there = adjust_for_loading(value, loading, ratio)
    assert adjust_for_loading(there, to_loading=loading, to_span_to_depth=ratio) == pytest.approx(
        value
    )


def test_what_is_missing_stays_missing():
    assert np.isnan(adjust_for_moisture("mor", 2000, np.nan))
    assert np.isnan(adjust_for_temperature("mor", 2000, np.nan, 15))


def test_names():
    assert {parse_grade(text) for text in ("No. 2", "#2", "no2", "2")} == {Grade.NO_2}
    assert {parse_grade(text) for text in ("ss", "Select Structural", "Sel. Str.")} == {Grade.SS}
    assert {parse_size(text) for text in ("2 X 4", "2×4", "2 by 4", "38x89 mm", '2"x4"')} == {"2x4"}
    for bad in ("2x7", "6x6", "4x2", "1x4", "big"):
        with pytest.raises(InputError, match=bad):
            parse_size(bad)
    with pytest.raises(InputError, match=r"'No\.1 & Btr' is unknown"):
        parse_grade("No.1 & Btr")


def test_european_redwood_is_a_pine_and_shrinks_like_one():
    found = adjust_dimension("width", 3.5, 20, species="European redwood")
    assert found == pytest.approx(3.5 * (93.969 + 0.215 * 15) / (93.969 + 0.215 * 20))
