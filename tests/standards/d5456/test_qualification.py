import numpy as np
import pytest

from ingrade.standards import InputError
from ingrade.standards.d5456 import Choices, Method, ProductType, Purpose, Series, Topic, qualify
from tests.standards.d5456.samples import normal

LVL = ProductType.LVL


def series(method, n=78, sizes=None, purpose="base", mean=8000, cov=0.1, moisture=10, **more):
    results = {name: normal(n, mean, cov) for name in method.columns}
    results |= {"moisture": np.full(n, moisture), "specific_gravity": np.full(n, 0.5)}
    climate = more.pop("climate", (68, 65))
    sizes = [*(sizes or (1.75, 3.5, 63)), None][:3]
    return Series(method, results | more, Purpose(purpose), *sizes, *climate)


def outcomes(*given, kind=LVL, choices=None):
    checks = qualify(kind, given, choices=choices).tests[given[0].method]
    return {check.name: check.outcome == "passed" for check in checks}


@pytest.mark.parametrize(
    ("method", "name", "passing", "failing"),
    [
        (Method.BENDING, "Sample size", {"n": 53}, {"n": 52}),
        (
            Method.BENDING,
            "Standard error of the limit",
            {"n": 54, "cov": 0.16},
            {"n": 53, "cov": 0.16},
        ),
        (Method.PERP_LY, "Sample size", {"n": 30}, {"n": 29}),
        (Method.PERP_LY, "Precision of the mean", {"n": 30, "cov": 0.23}, {"n": 30, "cov": 0.24}),
        (Method.INTERNAL_BOND, "Sample size", {"n": 50}, {"n": 49}),
        (Method.THICKNESS_SWELL, "Sample size", {"n": 25}, {"n": 24}),
        (Method.BENDING, "Conditioning", {"climate": (57, 70)}, {"climate": (56.9, 70)}),
        (Method.BENDING, "Conditioning", {"climate": (79, 60)}, {"climate": (79, 59.9)}),
        (Method.BENDING, "Conditioning", {}, {"climate": (68, None)}),
        (Method.BENDING, "Specific gravity", {}, {"specific_gravity": [np.nan] + [0.5] * 77}),
        (Method.SHEAR_LX, "Wood failure", {"wood_failure": [80] * 78}, {}),
    ],
)
def test_both_sides_of_a_check(method, name, passing, failing):
    assert [outcomes(series(method, **each))[name] for each in (passing, failing)] == [True, False]


@pytest.mark.parametrize(
    ("method", "name", "passing", "failing"),
    [
        (Method.BENDING, "Span to depth", (1.75, 3.5, 59.5), (1.75, 3.5, 59.4)),
        (Method.BENDING_FLAT, "Span to depth", (1.75, 3.5, 36.75), (1.75, 3.5, 36.8)),
        (Method.TENSION, "Gauge length", (1.75, 3.5, 36), (1.75, 3.5, 35.9)),
        (Method.COMPRESSION, "Slenderness", (1.5, 2, 6.5), (1.5, 2, 6.49)),  # 15 r = 6.495
        (Method.COMPRESSION, "Slenderness", (1.5, 2, 7.36), (1.5, 2, 7.37)),  # 17 r = 7.361
        (Method.PERP_LX, "Cross section", (38 / 25.4, 2), (1.49, 2)),
        (Method.SHEAR_LY, "Shear area", (1.6, 2.5), (1.5, 2.5)),
    ],
)
def test_both_sides_of_a_dimension(method, name, passing, failing):
    found = [outcomes(series(method, sizes=each))[name] for each in (passing, failing)]
    assert found == [True, False]


@pytest.mark.parametrize(("exposed", "passes"), [(6000, True), (5999, False)])
def test_three_quarters_of_the_strength_must_be_kept(exposed, passes):
    results = {"control_mor": [7000, 9000], "exposed_mor": [exposed, np.nan]}
    assert outcomes(Series(Method.BENDING_DURABILITY, results)) == {"Retention": passes}


@pytest.mark.parametrize(("bonded", "passes"), [(26.08, True), (26.07, False)])
def test_the_adhesive_must_reach_the_solid_woods_interval(bonded, passes):
    """R's t.test puts its low end at 26.0735."""
    results = {"solid_ratio": [26, 28, 30, 32, 34], "bonded_ratio": [bonded] * 5}
    assert outcomes(Series(Method.ADHESIVE_HEAT, results))["Residual strength"] == passes


@pytest.mark.parametrize(
    ("kind", "extra", "reports"),
    [
        ("LVL", "", 2),
        ("PSL", "internal_bond thickness_swell nail_durability", 2),
        ("LSL", "internal_bond thickness_swell nail_durability", 3),
        ("OSL", "internal_bond thickness_swell nail_durability", 3),
        ("LVB", "shear_modulus thickness_swell nail_durability", 2),
    ],
)
def test_each_type_has_its_tests(kind, extra, reports):
    always = (
        "bending bending_flat tension compression perp_lx perp_ly shear_lx shear_ly "
        "bending_durability adhesive_heat"
    )
    found = qualify(ProductType(kind), [])
    assert set(found.tests) == {*always.split(), *extra.split()}
    assert [check.outcome for check in found.reports] == ["not_run"] * reports


def test_a_failed_report_cannot_be_waived():
    creep = qualify(LVL, [], {Topic.CREEP: False}).reports[0]
    assert (creep.outcome, creep.waivable) == ("failed", False)


@pytest.mark.parametrize(
    ("method", "name", "stress"),
    [
        (Method.BENDING, "fb", 6555.636766 / 2.1),
        (Method.BENDING_FLAT, "e_flat", 8000),
        (Method.TENSION, "ft", 6555.636766 / 2.1),
        (Method.COMPRESSION, "fc", 6555.636766 / 1.9),
        (Method.SHEAR_LX, "fv_lx", 6555.636766 / 3.15),
        (Method.SHEAR_LY, "fv_ly", 6555.636766 / 3.15),
        (Method.STRUCTURAL_SHEAR, "fv_ly", 6555.636766 / 2.1),
    ],
)
def test_each_test_has_its_own_factor(method, name, stress):
    assert qualify(LVL, [series(method, 53)]).assignments[name].supported == pytest.approx(stress)


def test_compression_perpendicular_is_the_mean_at_the_greater_deformation():
    found = qualify(LVL, [series(Method.PERP_LX, 30, mean=900, stress_004=normal(30, 1336))])
    assert found.assignments["fc_perp_lx"].design.value == 800


def test_bending_is_published_at_the_reference_depth():
    found = qualify(LVL, [series(Method.BENDING)], choices=Choices(12)).assignments["fb"]
    assert (found.supported, found.design.value, found.design.m) == (
        pytest.approx(2302.88798),
        2300,
        8,
    )


@pytest.mark.parametrize(
    ("matched", "ratio", "basis", "passes"),
    [
        ({"moisture": 9.01}, 1, 0.10, True),
        ({"moisture": 9}, 0.8, 0.12, True),
        ({"sizes": (1.75, 2.5, 45)}, 0.8, 0.12, True),
        ({"moisture": 9, "n": 77}, 0.8, 0.12, False),
        ({"moisture": 9, "n": 79}, 0.8, 0.12, False),
    ],
)
def test_a_matched_set_gives_the_ratio_and_the_basis(matched, ratio, basis, passes):
    qc = series(Method.BENDING, purpose="matched", mean=10_000, cov=0.12, **matched)
    given = [series(Method.BENDING), qc]
    found = qualify(LVL, given).assignments
    assert (found["fb"].design.ratio, found["e"].design.ratio) == pytest.approx((ratio, ratio))
    assert found["fb"].design.cov_basis == pytest.approx(basis)
    assert outcomes(*given)["Matched QC set"] == passes


def test_doing_without_a_matched_set_must_be_declared():
    alone = series(Method.TENSION)
    assert not outcomes(alone)["Matched QC set"]
    assert outcomes(alone, choices=Choices(qc_as_qualified=True))["Matched QC set"]


def sizes_of(method, counts, q):
    base = next(iter(counts))
    for size, n in counts.items():
        shape = (1.75, size, 18 * size) if method == Method.BENDING else (1.75, 3.5, size)
        purpose = "base" if size == base else "other_size"
        yield series(method, n, shape, purpose, mean=8000 * (base / size) ** q)


@pytest.mark.parametrize(
    ("method", "counts", "failed"),
    [
        (Method.BENDING, {3.5: 78, 7: 25, 12: 15, 40: 5}, None),
        (Method.BENDING, {3.5: 77, 7: 25, 12: 15, 16: 11}, "Sample at 3.5 in."),
        (Method.BENDING, {3.5: 78, 7: 25, 12: 14, 16: 11}, "Sample at 12 in."),
        (Method.BENDING, {3.5: 78, 7: 25, 12: 15, 50: 4}, "Sample at 50 in."),
        (Method.BENDING, {3.5: 78, 2: 29, 7: 25, 12: 15}, "Sample at 2 in."),
        (Method.BENDING, {3.5: 78, 7: 25, 12: 15, 15.6: 12}, "Range of sizes"),
        (Method.BENDING, {3.5: 78, 7: 25, 16: 11}, "Number of sizes"),
        (Method.TENSION, {36: 78, 24: 30, 72: 36, 120: 28}, None),
        (Method.TENSION, {36: 78, 24: 30, 72: 36, 119: 28}, "Range of sizes"),
        (Method.TENSION, {36: 78, 72: 35, 144: 25, 400: 20}, "Sample at 72 in."),
        (Method.TENSION, {36: 78, 72: 36, 144: 25, 400: 19}, "Sample at 400 in."),
    ],
)
def test_several_sizes_count_only_when_sampled_as_the_annex_asks(method, counts, failed):
    given = list(sizes_of(method, counts, q=0.2 if method == Method.BENDING else 0.1))
    found = outcomes(*given, choices=Choices(qc_as_qualified=True))
    assert [name for name, passed in found.items() if not passed] == [failed] * bool(failed)
    design = next(iter(qualify(LVL, given).assignments.values())).design
    assert (design.m, design.single_size) == ((8, True) if failed else (pytest.approx(10), False))


@pytest.mark.parametrize(("bending_q", "agrees"), [(0.18, True), (0.20, False)])
def test_the_tension_exponent_must_agree_with_bending(bending_q, agrees):
    """At 20 ft, 0.07 gives a KL 3.9 % above that of 0.09, and 5.9 % above that of 0.10."""
    tension = sizes_of(Method.TENSION, {36: 78, 24: 30, 72: 36, 120: 28}, 0.07)
    bending = sizes_of(Method.BENDING, {3.5: 78, 7: 25, 12: 15, 16: 11}, bending_q)
    assert outcomes(*tension, *bending)["Agreement with bending"] == agrees


def test_only_specimens_of_one_size_are_pooled():
    halves = [series(Method.BENDING, 30), series(Method.BENDING, 23)]
    assert qualify(LVL, halves).assignments["fb"].characteristic.n == 53
    with pytest.raises(InputError, match="can't be pooled"):
        qualify(LVL, [*halves, series(Method.BENDING, sizes=(1.75, 5.5, 99))])


def test_equal_results_give_no_design_value():
    equal = series(Method.COMPRESSION, cov=0)
    assert qualify(LVL, [equal]).assignments["fc"].design is None
    assert not outcomes(equal)["Spread of Fc"]
