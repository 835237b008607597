import subprocess
import sys

import pytest


@pytest.fixture
def stats(ingrade):
    return lambda path, *more, name="mor": ingrade("stats", path, "--property", name, *more)


def test_the_real_workbook(stats, reference):
    path = reference / "lumber-2x4" / "summary_all08122013.xlsx"
    found = stats(path, "--column", "mor=MOR:ksi", "--where", "Group=R100", "--json").json
    assert found["n"] == 174
    assert [found["p05"], *found["p05_interval"]] == pytest.approx(
        [3647.8, 3127.1, 3869.5], abs=0.05
    )
    assert found["tolerance_limit"] == pytest.approx(
        {"nonparametric": 3435.08, "normal": 3381.72, "lognormal": 3700.00}, abs=0.005
    )
    assert (found["weibull"]["shape"], found["weibull"]["scale"]) == pytest.approx(
        (3.85344, 7315.87), rel=2e-6
    )


def test_real_proof_loads(stats, reference):
    found = stats(reference / "lumber-2x4" / "proof-loaded.csv", "--json").json
    fit = found["weibull"]
    assert (found["n"], fit["shape"], fit["scale"], fit["p05"]) == pytest.approx(
        (87, 4.17918, 7007.19, 3442.6), rel=1.5e-5
    )
    assert (found["mean"], found["median"], found["tolerance_limit"]["normal"]) == (None,) * 3


def test_readable_table(stats, file):
    ran = stats(file("mor", *range(3000, 8300, 100)))
    lines = [" ".join(line.split()) for line in ran.out.splitlines()]
    assert {
        "Pieces 53",
        "Mean 5,600",
        "5th percentile 3,170 rank 2.7",
        "nonparametric 3,100 rank 2",
    } <= set(lines)


def test_no_breaks_gives_bounds_and_no_strength(stats, file):
    path = file("mor,broke", *["3465,no"] * 28)
    found = stats(path, "--json").json
    assert [found[key] for key in ("mean", "median", "sd", "cov", "p05")] == [None] * 5
    assert {
        *found["tolerance_limit"].values(),
        *found["weibull"].values(),
        *found["p05_interval"],
    } == {None}
    assert found["at_least"]["tolerance_limit"] == 3465
    assert found["proof_load"]["share_below"] == pytest.approx(1 - 0.25 ** (1 / 28))
    ran = stats(path)
    assert "at least 3,465" in ran.out
    assert "28 of 28 pieces didn't break" in ran.err


def test_broke_says_nothing_of_stiffness(stats, file):
    path = file("moe,broke", "1500000,no", "1700000,")
    assert stats(path, "--json", name="MOE").json["mean"] == 1_600_000


@pytest.mark.parametrize(("n", "sd"), [(1, None), (2, 0), (30, 0)])
def test_few_or_equal_values(stats, file, n, sd):
    path = file("mor", *[4000] * n)
    found = stats(path, "--json").json
    assert (found["n"], found["mean"], found["sd"], found["weibull"]["shape"]) == (
        n,
        4000,
        sd,
        None,
    )
    assert "nan" not in stats(path).out.lower().split()


def test_pooling_several_cells_is_pointed_out(stats, file):
    ran = stats(file("grade,size,mor", "SS,2x4,9000", "No.2,2x4,5000", "No.2,2x8,"), "--json")
    assert ran.json["mean"] == 7000
    assert ("more than one grade: No.2, SS" in ran.err, "one size" in ran.err) == (True, False)


def test_a_gap_is_not_zero(stats, file):
    ran = stats(file("piece,mor", "1,4000", "2,", "3,NA", "4,6000"), "--json")
    assert (ran.json["n"], ran.json["mean"]) == (2, 5000)
    assert "2 of 4 rows" in ran.err
    assert "26 more" in ran.err


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["piece,mor", "1,"], ["tests.csv", "no values"]),
        (["mor", "4000", "5000", "0"], ["tests.csv", "row 4", "mor"]),
        (["mor", "4000", "5000", "-4500"], ["row 4", "mor"]),
        (["mor,broke", "4000,yes", "5000,"], ["row 3", "whether the piece broke"]),
    ],
)
def test_bad_input(stats, file, lines, words):
    ran = stats(file(*lines))
    assert (ran.code, ran.out) == (2, "")
    assert all(word in ran.err for word in words), ran.err


def test_importing_the_calculations_loads_neither_scipy_nor_django():
    code = "import sys, ingrade.standards.d1990; assert not {'scipy', 'django'} & {*sys.modules}"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
