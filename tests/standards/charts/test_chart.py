import json
import math

import numpy as np
import pytest

from ingrade.standards import InputError
from ingrade.standards.charts import (
    Baseline,
    Design,
    Kind,
    Subgroups,
    capability,
    control_chart,
    freeze,
)

UNIT = Baseline(0, 1)


def draw(kind, values, baseline=UNIT, **constants):
    return control_chart(Design(kind, **constants), baseline, Subgroups.of(values))


@pytest.mark.parametrize("kind", Kind)
def test_frozen_limits_stay_when_samples_are_added_and_dates_are_filtered(kind):
    values = np.random.default_rng(2).normal(0, 1, (125, 5))
    values[25:] = 3 * values[25:] + 9
    values = values > 1 if kind == Kind.P else values
    baseline = freeze(kind, Subgroups.of(values[:25]))
    before, after = draw(kind, values[:25], baseline), draw(kind, values, baseline)
    for old, new, shown in zip(before.panels, after.panels, after[100:].panels, strict=True):
        for name in ("center", "lower", "upper"):
            assert getattr(new, name)[:25].tolist() == getattr(old, name).tolist()
            assert getattr(shown, name) == pytest.approx(getattr(old, name)[-1], rel=1e-4)
        assert all(len(series) == 25 for series in shown.series.values())
    assert after[100:].flagged == list(range(25))


@pytest.mark.parametrize(
    ("n", "d2", "d3"),  # from R's ptukey
    [(2, 1.128379, 0.852502), (5, 2.325929, 0.864082), (25, 3.930629, 0.708441)],
)
def test_the_range_limits_for_each_size(n, d2, d3):
    ranges = draw(Kind.MEAN_RANGE, [range(n)]).panels[1]
    found = (ranges.lower[0], ranges.center[0], ranges.upper[0])
    assert found == pytest.approx((max(0, d2 - 3 * d3), d2, d2 + 3 * d3), abs=1e-5)


def test_limits_follow_each_subgroups_size_and_a_gap_is_no_zero():
    values = [[1, 2, 3, 2], [2], [], [1, None, 3]]
    means, sds = draw(Kind.MEAN_SD, values).panels
    assert means.series["Mean"] == pytest.approx([2, 2, math.nan, 2], nan_ok=True)
    assert means.upper == pytest.approx([1.5, 3, math.nan, 3 / math.sqrt(2)], nan_ok=True)
    assert np.isnan(sds.series["Standard deviation"]).tolist() == [False, True, True, False]
    sums = draw(Kind.CUSUM, values, head_start=2).panels[0].series["Upper sum"]
    assert sums == pytest.approx([5.5, 7, math.nan, 6.5 + 2 * math.sqrt(2)], nan_ok=True)
    ewma = draw(Kind.EWMA, values, weight=0.5).panels[0]
    assert ewma.upper[:2] == pytest.approx([3 * 0.25, 3 * math.sqrt(1 / 64 + 1 / 4)])


def test_a_baseline_of_unequal_subgroups():
    baseline = freeze(Kind.MEAN_RANGE, Subgroups.of([[1, 3], [0, 1, 2, 3, 4], [10]]))
    assert baseline.center == 3
    assert baseline.sigma == pytest.approx((2 / 1.128379 + 4 / 2.325929) / 2)


def test_a_p_chart_of_unequal_counts():
    baseline = freeze(Kind.P, Subgroups.of_counts([15, 45], [100, 200]))
    chart = control_chart(
        Design(Kind.P), baseline, Subgroups.of_counts([32, 33, 0], [100, 100, 16])
    )
    (panel,) = chart.panels
    assert panel.upper == pytest.approx([0.32, 0.32, 0.5])
    assert panel.lower == pytest.approx([0.08, 0.08, 0])
    assert chart.flagged == [1]
    assert chart.broken_at(1) == [
        "Share failing: Beyond a control limit",
        "Share failing: Two of three beyond 2 sigma on one side",
    ]
    assert "only 2 subgroups" in chart.notes[0]


def test_rare_failures_are_not_taken_for_a_run():
    chart = draw(Kind.P, [[0] * 5] * 20, freeze(Kind.P, Subgroups.of_counts([1, 0], [50, 50])))
    assert chart.flagged == []
    assert "run rules are left out" in chart.notes[1]


@pytest.mark.parametrize("kind", Kind)
@pytest.mark.parametrize("values", [[], [[]], [1]])
def test_next_to_no_data_still_draws(kind, values):
    chart = draw(kind, values, Baseline(0.5, 0.5))
    assert (len(chart.panels[0].upper), chart.flagged) == (len(values), [])


def test_a_design_survives_json():
    design = Design(Kind.CUSUM, h=4, head_start=2)
    assert Design.from_json(json.loads(json.dumps(design.as_json()))) == design


def test_capability_with_one_limit():
    found = capability(Subgroups.of([10, 12, 14]), upper=14)
    assert (found.cp, found.pp, found.observed_outside) == (None, None, 0)
    assert (found.cpk, found.ppk) == pytest.approx((1.128379 / 3, 1 / 3))
    assert found.expected_outside == pytest.approx(0.1586553)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: freeze(Kind.MEAN_SD, Subgroups.of([[0.1] * 3] * 5)), "don't vary"),
        (lambda: freeze(Kind.MEAN_RANGE, Subgroups.of([1, 2, 3])), "Chart individuals"),
        (lambda: freeze(Kind.EWMA, Subgroups.of([1, None])), "it has 1"),
        (lambda: freeze(Kind.P, Subgroups.of([0, 0])), "both failures and passes"),
        (lambda: draw(Kind.P, [1.5]), "must be 1"),
        (lambda: Subgroups.of_counts([6], [5]), "6 failures among 5"),
        (lambda: Subgroups.of([math.inf]), "too large"),
        (lambda: Subgroups.of(["thick"]), "must be numbers"),
        (lambda: Design(Kind.CUSUM, h=-5), "greater than zero"),
        (lambda: Baseline(1, -1), "greater than zero"),
        (lambda: capability(Subgroups.of([1, 2]), 3, 1), "reversed"),
        (lambda: capability(Subgroups.of([1, 2])), "Give a lower or an upper"),
    ],
)
def test_what_cannot_be_charted_is_refused_in_plain_words(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
