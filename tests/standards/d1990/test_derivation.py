"""Whole derivations of simulated cells, against values worked here from the printed equations."""

import json

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from ingrade.standards import InputError
from ingrade.standards.d1990 import (
    Adjustments,
    DerivationOptions,
    ExistingGroup,
    GqiMethod,
    Grade,
    Loading,
    Meter,
    Pieces,
    derive,
)
from tests.standards.d1990.simulated import as_columns, cell, matrix, ramp, size_factor


def run(rows, **options):
    return derive(Pieces(**as_columns(rows)), DerivationOptions(**options))


def values(found):
    return {
        (grade, name): value.value
        for grade, own in found.characteristic.items()
        for name, value in own.items()
    }


def said(found, *words):
    return any(all(word in warning for word in words) for warning in found.warnings)


def test_a_full_matrix_gives_the_design_values_of_gtr_126():
    rows = []
    for grade, mor, moe in (("SS", 2877, 1.469e6), ("No.2", 1682, 1.106e6)):
        for size in ("2x4", "2x8", "2x10"):
            # Of 180 pieces the limit is the seventh, which is the third of one cell.
            rows += cell(grade, size, mor=ramp(mor - 20) / size_factor(size), moe=moe)
    found = run(rows)
    table = {
        grade: [value.value for value in own.values()] for grade, own in found.design_values.items()
    }
    assert table == {
        "SS": [1100, 500, 1150, 1_500_000],
        "No.1": [750, 350, 1000, 1_300_000],
        "No.2": [650, 300, 900, 1_100_000],
        "No.3": [375, 175, 525, 1_000_000],
        "Stud": [525, 225, 575, 1_000_000],
        "Construction": [750, 325, 1100, 1_100_000],
        "Standard": [425, 200, 925, 1_000_000],
        "Utility": [200, 100, 600, 900_000],
    }
    assert found.by_size["SS"]["2x10"]["fb"].unrounded == pytest.approx(
        2877 / size_factor("2x10", 192) / 2.1
    )
    assert [*found.by_size["Utility"]] == ["2x4", "4x4"]
    clauses = [step.clause.split()[-1] for step in found.explain(Grade.NO_3, "ft")]
    assert clauses == ["9.1", "9.3", "12.6", "9.5.2.1", "11.2", "12.2", "12.4", "12.7", "12.8"]
    assert values(run(rows, no1_as_no2=True))["No.1", "mor"] == pytest.approx(1682)


def test_a_weak_cell_lowers_its_grade_and_what_is_estimated_from_it():
    found = run(cell(size="2x4", n=30, mor=ramp(3000, 30, 100)) + cell(n=900, mor=ramp(4000, 900)))
    # The 2x4's 5th percentile has rank 1.55, and its upper limit rank 3.
    first, second = found.characteristic["No.2"]["mor"].checks
    assert (first.after, second.after) == (
        int(3200 * size_factor("2x4")),
        int(3155 * size_factor("2x4")),
    )
    tension = found.characteristic["No.2"]["uts"]
    assert (tension.value, tension.governed_by) == (
        pytest.approx(0.45 * second.after),
        "the No.2 2x4 MOR cell (D1990 12.6)",
    )


def test_tested_tension_is_used_and_compression_takes_the_lower_estimate():
    found = values(run(cell(mor=ramp(2990), span=144) + cell(uts=ramp(990), span=144)))
    assert found["No.2", "uts"] == 1000
    assert found["No.2", "ucs"] == pytest.approx(min(0.788 * 3000, 1.765 * 1000))
    assert values(run(cell(uts=ramp(5990), span=144))) == pytest.approx(
        {("No.2", "mor"): 7200, ("No.2", "uts"): 6000, ("No.2", "ucs"): 3120}
    )
    assert values(run(cell(mor=ramp(7990), span=144)))["No.2", "ucs"] == pytest.approx(3120)


def test_compression_alone_gives_no_other_strength():
    assert values(run(cell(size="2x4", ucs=ramp(2990)))) == pytest.approx(
        {("No.2", "ucs"): 3000 * (3.5 / 7.25) ** 0.13}
    )


def test_a_few_weak_tension_tests_hold_the_estimate_down():
    found = run(cell(mor=ramp(3990), span=144) + cell(n=5, uts=1000, span=144))
    assert values(found)["No.2", "uts"] == 1000
    assert said(found, "No.2 2x8 UTS", "23 more", "D1990 9.1")


def test_a_gauge_length_is_no_bending_span():
    assert values(run(cell(size="2x4", uts=ramp(3000), moe=1.5e6, span=96)))["No.2", "moe"] == 1.5e6


@pytest.mark.parametrize(
    ("grades", "sizes", "claimed_grades", "claimed_sizes"),
    [
        (["No.2"], ["2x4"], 1, 1),
        (["SS", "No.2"], ["2x4"], 8, 1),
        (["SS", "No.2"], ["2x4", "2x6"], 8, 2),
        (["No.2"], ["2x4", "2x8", "2x12"], 1, 12),
        (["No.2"], ["2x4", "2x10", "2x12"], 1, 3),
        (["No.1", "No.2"], ["2x4"], 2, 1),
        (["No.2"], ["2x4", "2x5", "2x8"], 1, 13),
    ],
)
def test_a_partial_matrix_claims_only_what_was_tested(grades, sizes, claimed_grades, claimed_sizes):
    found = run(
        [row for grade in grades for size in sizes for row in cell(grade, size, mor=ramp(3000))]
    )
    assert (len(found.design_values), len(found.by_size["No.2"])) == (claimed_grades, claimed_sizes)
    assert said(found, "D1990 7.2") == (claimed_grades < 8)
    assert said(found, "D1990 7.3") == (claimed_sizes < 12)


def test_a_grade_has_values_only_in_sizes_that_it_is_made_or_tested_in():
    wide = run(cell("SS", mor=ramp(5000)) + cell(mor=ramp(3000)))
    assert [*wide.characteristic] == [*wide.design_values] == ["SS", "No.1", "No.2", "No.3"]
    assert not said(wide, "D1990 7.2")
    assert [*run(cell("Stud", mor=ramp(3000))).by_size["Stud"]] == ["2x8"]


@pytest.mark.parametrize(("no3", "stud", "doubted"), [(2000, 2000, True), (3000, 2600, False)])
def test_a_tested_no3_holds_stud_down_and_puts_the_grade_model_to_the_test(no3, stud, doubted):
    tested = {"SS": 7000, "No.2": 4500, "No.3": no3}  # the model gives No.3 26/45 of No.2: 2,600
    rows = [
        row
        for grade, mor in tested.items()
        for row in cell(grade, "2x4", mor=mor / size_factor("2x4"))
    ]
    found = run(rows)
    assert values(found)["Stud", "mor"] == pytest.approx(stud)
    assert said(found, "less than the grade model", "No.3 MOR") == doubted


@pytest.mark.parametrize(("span", "doubted"), [(96, False), (3700 / 25.4, False), (244, True)])
def test_a_gauge_length_in_centimetres_is_doubted(span, doubted):
    assert said(run(cell(uts=ramp(3000), span=span)), "gauge length", "Note 14") == doubted


@pytest.mark.parametrize(("span", "doubted"), [(59.5, False), (20, True)])
def test_stiffness_alone_on_a_short_span_is_doubted(span, doubted):
    assert said(run(cell(size="2x4", moe=1.5e6, span=span)), "raised for shear") == doubted


def test_flatwise_bending_takes_the_narrow_width_where_that_was_tested():
    rows = [
        row for size in ("2x4", "2x10") for row in cell(size=size, mor=4200 / size_factor(size))
    ]
    fb = run(rows).by_size["No.2"]["2x10"]["fb"]
    # 2,000 (144 / 192)^0.14 is 1,921; times (7.25 / 9.25)^0.29, 1,790; (7.25 / 3.5)^0.29, 2,373.
    assert (fb.value, fb.flatwise) == (1800, 2350)
    assert run(rows[60:]).by_size["No.2"]["2x10"]["fb"].flatwise is None


@settings(max_examples=12)
@given(st.sampled_from(["mor", "uts"]), st.floats(2500, 6000), st.floats(0.6, 0.95))
@example("uts", 4300, 0.65)  # equation 6 gives more UCS for 2,800 psi than for 4,300
def test_a_data_check_raises_no_value_that_is_estimated_from_it(name, limit, weak):
    # Two weak 2x4s fail their cell, and leave the limit of all the pieces as it was.
    def of(least):
        narrow = np.array([least] * 2 + [limit] * 26) / size_factor("2x4", 144)
        rows = cell(size="2x4", n=28, span=144, **{name: narrow})
        return values(run(rows + cell(span=144, **{name: limit})))

    passed, failed = of(limit), of(limit * weak)
    assert failed["No.2", name] < passed["No.2", name]
    assert all(failed[key] <= passed[key] * (1 + 1e-12) for key in passed)


def test_a_fault_of_many_cells_is_one_warning():
    wet = cell(size="2x4", mor=ramp(3000), moisture=[25] + [15] * 59)
    found = run(wet + cell(mor=ramp(3000), moisture=[15, 30] + [15] * 58))
    (warning,) = (text for text in found.warnings if "model's range" in text)
    assert "pieces 1 and 62" in warning
    assert "M is held within 8 to 23" in found.cells[0].steps[0].formula


@pytest.mark.parametrize(("load", "doubtful"), [(1500, True), (250, False)])
def test_a_deflection_paired_with_the_failure_load_is_doubted(load, doubtful):
    beam = {"thickness": 1.5, "width": 3.5, "span": 60}  # 1,500 lb gives 4,898 psi
    found = run(cell(size="2x4", mor=4900, load=load, deflection=0.1, **beam))
    assert said(found, "one load gives both") == doubtful


def test_a_cell_over_its_gqi_is_reduced_in_strength_and_stiffness():
    found = run(cell(mor=ramp(2990), moe=1.5e6, span=7.25 * 17, failure_code="51-10"))
    assert [(of.gqi, of.gqi_factor) for of in found.cells] == [(61, 50 / 61)] * 2
    assert values(found)["No.2", "mor"] == pytest.approx(3000 * 50 / 61 * size_factor("2x8"))
    assert values(found)["No.2", "moe"] == pytest.approx(1.5e6 * 50 / 61)


def test_normalizing_uses_the_select_structural_2x4s():
    rows = cell("SS", "2x4", mor=5000, moisture=15) + cell(mor=2000, moisture=20, span=144)
    up = 1000 * 10120.45 / 5000 + 1000
    expected = 2000 + (up - 2415) / 20 * 5 * 5000 / 10120.45
    assert values(run(rows, normalize=True))["No.2", "mor"] == pytest.approx(expected)
    assert values(run(rows))["No.2", "mor"] == 2000
    with pytest.raises(InputError, match="needs the cell SS 2x4 MOR"):
        run(rows[60:], normalize=True)


@pytest.mark.parametrize(
    ("loading", "stress", "stiffness"),
    [
        (Loading.THIRD_POINT, 1, 5 / 27),
        (Loading.THIRD_POINT_MIDSPAN, 1, 23 / 108),
        (Loading.CENTER_POINT, 3 / 2, 1 / 4),
        (Loading.QUARTER_POINT, 3 / 4, 1 / 8),
        (Loading.QUARTER_POINT_MIDSPAN, 3 / 4, 11 / 64),
        (Loading.UNIFORM, 3 / 4, 5 / 32),
    ],
)
def test_properties_from_loads(loading, stress, stiffness):
    rows = cell(
        size="2x4",
        load=1500,
        deflection=0.1,
        deflection_load=250,
        thickness=1.5,
        width=3.5,
        span=60,
    )
    found = run(rows, adjustments=Adjustments(loading))
    assert found.pieces["mor_tested"][0] == pytest.approx(stress * 1500 * 60 / (1.5 * 3.5**2))
    assert found.pieces["moe_tested"][0] == pytest.approx(
        stiffness * 250 * 60**3 / (1.5 * 3.5**3 * 0.1)
    )


@pytest.mark.parametrize("survived", [{"broke": False}, {"failure_code": "00-00"}])
def test_survivors_give_only_a_lower_bound(survived):
    found = run(cell(mor=3000, span=144, **survived))
    assert values(found)["No.2", "mor"] == 3000
    assert found.cells[0].summary.mean is None
    assert said(found, "only a lower bound")


def test_sampling_warnings():
    thin = run(cell(mor=ramp(3000), mill="A", region="North"))
    broad = run(
        cell(
            n=360,
            mor=ramp(3000, 360),
            mill=[f"M{i % 18}" for i in range(360)],
            region=["N", "S", "W"] * 120,
        )
    )
    for words in ("under 360", "Under three regions", "over 20 pieces"):
        assert (said(thin, words, "No.2 2x8 MOR"), said(broad, words)) == (True, False)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"grade": "Prime"}, ["piece X1", "'Prime' is unknown", "D1990 11.1"]),
        ({"grade": "-1"}, ["piece X1", "'-1' is unknown"]),
        ({"span": 1511}, ["piece X1", "over 100 ft"]),
        ({"grade": ""}, ["piece X1", "no grade"]),
        ({"size": ""}, ["piece X1", "neither a size nor a width"]),
        ({"species": "Fir"}, ["no species"]),
        ({"failure_code": "knot"}, ["piece X1", "'knot'", "D1990 8.2.1"]),
        ({"failure_code": "17-99", "size": "2x4"}, ["piece X1", "wider than"]),
        ({"moisture": 0.15}, ["No.2 2x8 MOR", "piece X1", "D1990 8.3.3"]),
        ({"mor": np.nan, "load": 900}, ["piece X1", "needs a thickness"]),
    ],
)
def test_a_bad_piece_is_named(change, words):
    rows = cell(mor=ramp(3000))
    rows[7] |= {"piece": "X1", **change}
    with pytest.raises(InputError) as error:
        run(rows)
    assert all(word in str(error.value) for word in words), error.value


@pytest.mark.parametrize("code", ["99-01", "51-00"])
def test_a_code_with_no_ratio_is_named_and_left_out(code):
    found = run(cell(n=30, mor=ramp(3000, 30), failure_code=["51-06"] * 29 + [code]))
    assert found.cells[0].gqi == 40
    assert said(found, "piece 30", code, "D1990 8.2.1")


def test_too_few_pieces_for_any_value():
    with pytest.raises(InputError, match=r"No\.2 2x8 MOR: .* 1 more than the 27 here.*D1990 9\.1"):
        run(cell(n=27, mor=3000))
    with pytest.raises(InputError, match="No piece"):
        derive(Pieces())


def test_it_is_stored_as_json_and_can_be_repeated():
    group = ExistingGroup({"SS": {"mor": 900.0}}, {"SS": 1e6}, "Fir")
    options = DerivationOptions(
        Adjustments(meter=Meter(True, (0.9, 0.1))), GqiMethod.GTR_1, True, existing_group=group
    )
    pieces, told = (
        Pieces(
            **as_columns([row for row in matrix(species=("Fir", "Pine")) if row["size"] == "2x4"])
        ),
        [],
    )
    found = derive(pieces, options, lambda done, doing: told.append(done))
    stored = json.loads(json.dumps(found.as_dict(pieces=True), allow_nan=False))
    assert DerivationOptions.from_dict(stored["options"]) == options
    assert (
        derive(pieces, DerivationOptions.from_dict(stored["options"])).as_dict(pieces=True)
        == stored
    )
    assert (
        stored["design_values"]["No.2"]["fb"]["margin"] == found.design_values["No.2"]["fb"].margin
    )
    assert stored["pieces"]["mor_tested"] == pieces.mor
    assert (told[0], told[-1], sorted(told)) == (0, 1, told)


@settings(max_examples=3)
@given(st.integers(0, 1000))
def test_row_order_changes_nothing(seed):
    rows = [row for row in matrix(seed, species=("Fir", "Pine")) if row["size"] != "2x8"]
    order = np.random.default_rng(seed).permutation(len(rows))
    first, second = run(rows), run([rows[i] for i in order])
    assert first.characteristic == second.characteristic
    assert first.by_size == second.by_size
    assert list(first.pieces["mor_size"][order]) == list(second.pieces["mor_size"])
