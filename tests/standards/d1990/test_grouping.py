"""The fixed values are from R 4.2's `kruskal.test`, `prop.test` and `ptukey`."""

import pytest

from ingrade.standards import InputError
from ingrade.standards.d1990 import (
    DerivationOptions,
    ExistingGroup,
    Pieces,
    derive,
    group_by_median,
    group_by_tolerance_limit,
)
from ingrade.standards.statistics.groups import chi_square, kruskal_wallis
from tests.standards.d1990.simulated import as_columns, cell, ramp
from tests.standards.statistics.samples import scattered


def test_the_tests_match_r():
    samples = [
        scattered(100, 37, 1000) // 20,
        scattered(120, 101, 1050) // 20,
        scattered(80, 53, 1400) // 20,
    ]
    assert kruskal_wallis(samples) == pytest.approx(
        (74.1694646031, 7.83980749118e-17), rel=1e-9, abs=0
    )
    assert chi_square([12, 3, 1], [100, 120, 150]) == pytest.approx(
        (20.0558203861, 4.41503283837e-05)
    )


def test_medians_that_cannot_be_told_from_the_lowest():
    found = group_by_median(
        {
            "A": scattered(100, 37, 1000),
            "B": scattered(100, 101, 1100),
            "C": scattered(100, 53, 1400),
        }
    )
    assert found.controlling == ("A", "B")
    assert [step.inputs["q"] for step in found.steps[1:]] == pytest.approx(
        [1.19799833055, 8.38598831385]
    )
    assert [step.output for step in found.steps[1:]] == pytest.approx(
        [0.673653776788, 9.09556219231e-09], rel=1e-4
    )


def test_a_large_sample_does_not_look_strong_for_being_large():
    found = group_by_median(
        {"small": ramp(995, 60, 10), "large": ramp(1000, 600, 1), "strong": ramp(2000, 60)}
    )
    assert found.controlling == ("large", "small")


@pytest.mark.parametrize("group", [group_by_median, group_by_tolerance_limit])
def test_alike_species_all_control(group):
    assert group({"B": ramp(1000, 100), "A": ramp(1005, 100)}).controlling == ("A", "B")
    assert group({"B": [7] * 100, "A": [7] * 100}).controlling == ("A", "B")


@pytest.mark.parametrize(("second", "controlling"), [(1005, ("A", "B")), (3000, ("A",))])
def test_species_are_added_from_the_weakest_until_they_differ(second, controlling):
    species = {
        "A": ramp(1000, 200),
        "B": ramp(second, 200),
        "C": ramp(4000, 200),
        "D": ramp(5000, 200),
    }
    assert group_by_tolerance_limit(species).controlling == controlling


def no2(rows, group=None):
    found = derive(Pieces(**as_columns(rows)), DerivationOptions(existing_group=group))
    return found.characteristic["No.2"]


def species(name, mor, moe):
    """Its limit is the fourth value of 102, and its median and mean MOE are `moe`."""
    return cell(n=102, species=name, mor=ramp(mor - 30, 102), moe=ramp(moe - 50_500, 102, 1000))


def at_tested_size(value):
    return value.value / (17 * 7.25 / 144) ** 0.14


def test_the_controlling_species_sets_the_value_and_the_data_checks():
    found = no2(species("Fir", 2000, 1.8e6) + species("Pine", 4000, 1.2e6))
    assert (at_tested_size(found["mor"]), found["moe"].value) == pytest.approx((2000, 1.2e6))
    assert (found["mor"].grouping.controlling, found["moe"].grouping.controlling) == (
        ("Fir",),
        ("Pine",),
    )
    # Fir's own upper limit has rank 8; with Pine it would have rank 14.
    assert found["mor"].checks[0].cells["2x8"].limit == 2040


def test_adding_a_species():
    group = ExistingGroup({"No.2": {"mor": 2500, "uts": 1000, "moe": 1.45e6}}, {"No.2": 1.4e6})
    strong = no2(species("Fir", 3000, 1.4e6), group)
    assert [strong[name].value for name in ("mor", "uts", "moe")] == [2500, 1000, 1.45e6]
    weak = no2(species("Fir", 2000, 1.39e6), group)
    assert (at_tested_size(weak["mor"]), weak["moe"].value) == pytest.approx((2000, 1.39e6))


def test_a_weak_newcomer_is_grouped_afresh_where_the_groups_pieces_are_given():
    rows, values = (
        species("Fir", 2000, 1.4e6) + species("Pine", 2020, 1.4e6),
        {"No.2": {"mor": 1975}},
    )
    found = no2(rows, ExistingGroup(values, added_species="Fir"))["mor"]
    # Rank 8 of 1970, 1980, 1990, 1990, 2000, 2000, 2010, 2010.
    assert (found.grouping.controlling, at_tested_size(found)) == (
        ("Fir", "Pine"),
        pytest.approx(2010),
    )
    with pytest.raises(InputError, match=r"Name the species.*Fir, Pine"):
        no2(rows, ExistingGroup(values))


def test_a_newcomers_own_strength_lets_the_group_keep_a_value_that_it_was_not_tested_for():
    group = ExistingGroup({"No.2": {"mor": 2500, "uts": 1600}})
    assert no2(cell(mor=4000, span=144), group)["uts"].value == 1600
    assert no2(cell(mor=3000, span=144), group)["uts"].value == 0.45 * 3000
    # The group has no UCS, so equation 4 takes the group's MOR.
    assert no2(cell(mor=4000, span=144), group)["ucs"].value == pytest.approx(0.8875 * 2500)


def test_a_newcomer_claims_no_size_for_the_group_that_the_group_was_not_tested_in():
    group = derive(Pieces(**as_columns(cell(size="2x4", mor=3000)))).as_group()
    rows = [row for size in ("2x4", "2x6", "2x8") for row in cell(size=size, mor=5000)]
    rows += cell("SS", mor=7000)
    found = derive(Pieces(**as_columns(rows)), DerivationOptions(existing_group=group))
    assert [*found.by_size["No.2"]] == ["2x4"]
    assert any("The group has no SS MOR" in warning for warning in found.warnings)
    with pytest.raises(InputError, match=r"holds for 2x4 only.*2x8 only"):
        no2(cell(mor=5000), group)


def test_a_strong_species_tension_tests_do_not_speak_for_a_weak_one_that_was_only_bent():
    rows = cell(species="Fir", mor=2000, span=144) + cell(species="Pine", uts=3000, span=144)
    found = no2(rows)
    assert [found[name].value for name in ("mor", "uts")] == [2000, 0.45 * 2000]
    assert "no UTS tests of Fir" in found["uts"].steps[-1].title


def test_a_strong_newcomer_does_not_hide_that_the_groups_own_pieces_have_fallen():
    def of(fir):
        rows = cell(species="Fir", mor=fir, span=144) + cell(species="Pine", mor=5000, span=144)
        found = no2(rows, ExistingGroup({"No.2": {"mor": 3000, "uts": 1350}}, added_species="Pine"))
        return found["mor"].value, found["uts"].value

    assert (of(3200), of(2000)) == ((3000, 1350), (2000, 900))
