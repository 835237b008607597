"""Charts that others have published or computed. They round d2, hence the tolerances."""

import json

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from ingrade.standards.charts import (
    Baseline,
    Design,
    Kind,
    Rule,
    Subgroups,
    capability,
    control_chart,
    freeze,
)


@pytest.fixture
def nist(reference):
    return json.loads((reference / "reference/nist_charts.json").read_text())


@pytest.fixture
def qcc(reference):
    return json.loads((reference / "reference/qcc_pistonrings.json").read_text())


@pytest.fixture
def rings(reference):
    path = reference / "reference/pistonrings.csv"
    return np.loadtxt(path, delimiter=",", skiprows=1, usecols=0).reshape(40, 5)


def chart_of(kind, values, baseline):
    frozen = freeze(kind, Subgroups.of(values[:baseline]))
    return control_chart(Design(kind, Rule.BEYOND_LIMITS), frozen, Subgroups.of(values))


def beyond(panel):
    return (np.flatnonzero(panel.rules) + 1).tolist()


def test_nist_individuals(nist):
    case = nist["individuals_6_3_2_2"]
    values, ranges = chart_of(Kind.INDIVIDUALS, case["x"], 10).panels
    assert (values.center[0], ranges.center[1]) == approx((case["center"], case["mrbar"]), abs=1e-4)
    assert (values.lower[0], values.upper[0]) == approx((case["lcl"], case["ucl"]), abs=0.002)


def test_nist_cusum(nist):
    case = nist["cusum_6_3_2_3"]
    sigma = case["sigma_of_mean"]
    design = Design(Kind.CUSUM, k=case["k"] / sigma, h=case["h"] / sigma)
    (panel,) = control_chart(
        design, Baseline(case["target"], sigma), Subgroups.of(case["x"])
    ).panels
    assert panel.series["Upper sum"] * sigma == approx(case["s_hi"], abs=0.006)
    assert panel.series["Lower sum"] * -sigma == approx(case["s_lo"], abs=0.006)
    assert beyond(panel)[0] == case["first_signal"]


def test_nist_ewma(nist):
    case = nist["ewma_6_3_2_4"]
    design, baseline = Design(Kind.EWMA, weight=0.3), Baseline(case["target"], case["sigma"])
    (panel,) = control_chart(design, baseline, Subgroups.of(case["x"])).panels
    assert panel.series["EWMA"] == approx(case["z"], abs=0.006)
    assert (panel.lower[-1], panel.upper[-1]) == approx((case["lcl"], case["ucl"]), abs=1e-4)


def test_piston_ring_means_ranges_and_sds(rings, qcc):
    means, ranges = chart_of(Kind.MEAN_RANGE, rings, 25).panels
    sds = chart_of(Kind.MEAN_SD, rings, 25).panels[1]
    for panel, case in ((means, qcc["xbar"]), (ranges, qcc["R"]), (sds, qcc["S"])):
        found = [panel.center[-1], panel.lower[-1], panel.upper[-1]]
        assert found == approx([case["center"], *case["limits"]], abs=1e-6)
    assert beyond(means) == qcc["xbar"]["beyond"]


def test_piston_ring_cusum_and_ewma(rings, qcc):
    (cusum,) = chart_of(Kind.CUSUM, rings, 25).panels
    assert cusum.series["Upper sum"] == approx(qcc["cusum"]["pos"], abs=1e-3)
    assert cusum.series["Lower sum"] == approx(qcc["cusum"]["neg"], abs=1e-3)
    assert beyond(cusum) == qcc["cusum"]["violations"]["upper"]
    (ewma,) = chart_of(Kind.EWMA, rings, 25).panels
    for found, name in ((ewma.series["EWMA"], "z"), (ewma.lower, "lcl"), (ewma.upper, "ucl")):
        assert found == approx(qcc["ewma"][name], abs=2e-7)
    assert beyond(ewma) == qcc["ewma"]["violations"]


def test_piston_ring_capability(rings):
    found = capability(Subgroups.of(rings[:25]), 73.95, 74.05)
    from_r = (1.703281, 1.663219, 1.655086, 1.616159)
    assert (found.cp, found.cpk, found.pp, found.ppk) == approx(from_r, rel=5e-5)


def test_five_thousand_real_boards(reference):
    path = reference / "board-thickness/six-point-board-thickness.csv"
    boards = np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(1, 7))
    panel = chart_of(Kind.INDIVIDUALS, boards, 500).panels[0]
    assert (panel.center[-1], panel.upper[-1]) == approx((1675.49733, 1675.49733 + 3 * 22.610627))
    assert (len(panel.rules), len(beyond(panel))) == (5000, 94)  # all four figures are R's
