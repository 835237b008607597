import numpy as np
import pytest

from ingrade.standards import InputError
from ingrade.standards.d1990 import Adjustments, Cell, Loading, Meter, standardize

TO_2X8 = (3.5 / 7.25) ** 0.29 * (59.5 / 144) ** 0.14


def test_each_adjustment_in_order():
    cell = Cell("mor", [6000], "2x4", "No.2", moisture=20, temperature=10, width=3.55, span=60)
    found = standardize(cell, gqi_factor=0.9)
    warm = 5400 / (1 + 8 / 11 * 0.419851281)
    dry = warm + (warm - 2415) / 20 * 5
    width = 3.55 * 97.194 / 98.269
    sized = dry * (width / 7.25) ** 0.29 * (60 / 144) ** 0.14
    assert {name: stage[0] for name, stage in found.stages.items()} == pytest.approx(
        {"tested": 6000, "gqi": 5400, "temperature": warm, "moisture": dry, "size": sized}
    )
    assert [step.output for step in found.steps] == pytest.approx([5400, warm, dry, width, sized])
    assert found.warnings == ()


def test_bare_values_still_get_the_size_adjustment():
    found = standardize(Cell("mor", [4000, np.nan, 5000], "2x4"))
    assert found.values == pytest.approx([4000 * TO_2X8, np.nan, 5000 * TO_2X8], nan_ok=True)
    for word, warning in zip(
        ["temperature", "moisture", "width", "span"], found.warnings, strict=True
    ):
        assert f"no {word}" in warning


def test_a_gap_skips_the_step_for_that_piece_only():
    cell = Cell("mor", [5415] * 3, width=3.5, moisture=[10, np.nan, 30], pieces=["A", "B", "C"])
    found = standardize(cell)
    assert (found.size, *found.at_tested_size) == (
        "2x4",
        4915,
        5415,
        pytest.approx(5415 + 3000 / 17 * 8),
    )
    text = " ".join(found.warnings)
    assert "piece B, there is no moisture" in text
    assert "piece C, the moisture content is outside" in text
    assert "(D1990 A1.1)" in text


def test_moe_goes_to_the_in_grade_loading_and_has_no_size_effect():
    cell = Cell("moe", [1.5e6], "2x4", span=73.5)
    found = standardize(cell, Adjustments(loading=Loading.THIRD_POINT_MIDSPAN))
    assert found.values == pytest.approx([1.5e6 * (1 + 16 * 0.939 / 441) / (1 + 16 * 1.08 / 289)])


def test_the_meter_is_corrected_before_its_reading_is_used():
    cell = Cell("mor", [5415], "2x4", moisture=10, temperature=32)
    found = standardize(cell, Adjustments(meter=Meter(coefficients=(1, 0))))
    moisture = 10.567 / 0.881
    assert found.moisture == pytest.approx([moisture])
    assert found.at_tested_size == pytest.approx([5415 + 3000 / (40 - moisture) * (moisture - 15)])


def test_cold_tension_is_left_alone_with_a_warning():
    found = standardize(
        Cell("uts", [4000], "2x8", temperature=20, moisture=15, width=7.25, span=144)
    )
    assert found.values == pytest.approx([4000])
    (warning,) = found.warnings
    assert "below 46 °F" in warning


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (Cell("mor", [4000]), "needs a size or a width"),
        (Cell("mor", [np.nan], "2x4"), "no MOR values"),
        (Cell("uts", [4000], "2x4"), "piece 1, tension needs its gauge length"),
        (Cell("mor", [4000, 0], "2x4"), "piece 2, the MOR isn't above zero"),
        (Cell("mor", [4000], "2x4", moisture=0.12), r"piece 1, the moisture .* \(D1990 8\.3\.3\)"),
        (Cell("mor", [4000], "2x4", width=1.5), "far from the 3.5 in"),
        (Cell("uts", [4000], "2x4", span=8), "check its unit"),
        (Cell("mor", [4000], "2x4", span=[60, 60]), "one span for each piece"),
        (Cell("shear", [400], "2x4"), "unknown"),
    ],
)
def test_bad_cells(cell, cause):
    with pytest.raises(InputError, match=cause):
        standardize(cell)
