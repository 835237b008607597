import csv
import math
from statistics import NormalDist

import pytest

from ingrade.standards import InputError
from ingrade.standards.charts import cusum_limit, cusum_run_length, ewma_run_length


def rows(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def test_published_cusum_run_lengths(reference):
    table = rows(reference / "reference/cusum_arl.csv")
    assert len(table) == 37
    for row in table:
        k, h, shift, start = (float(row[name]) for name in ("k", "h", "shift", "headstart"))
        found = cusum_run_length(k, h, shift, head_start=start, two_sided=row["sided"] == "two")
        assert found == pytest.approx(float(row["arl"]), rel=0.005), row
        assert found == pytest.approx(float(row["spc_0.7.2"]), rel=1e-6), row


def test_published_ewma_run_lengths(reference):
    table = rows(reference / "reference/ewma_arl.csv")
    assert len(table) == 24
    for row in table:
        found = ewma_run_length(*(float(row[name]) for name in ("lambda", "L", "shift")))
        assert found == pytest.approx(float(row["arl"]), rel=0.005), row
        assert found == pytest.approx(float(row["spc_0.7.2"]), rel=1e-6), row


def test_with_no_memory_both_are_a_shewhart_chart():
    expected = 1 / (2 * NormalDist().cdf(-3))
    assert ewma_run_length(1, 3) == pytest.approx(expected)
    assert cusum_run_length(3, 0, two_sided=True) == pytest.approx(expected)


def test_very_long_runs_grow_as_walds_identity_says():
    growth = cusum_run_length(1, 21) / cusum_run_length(1, 20)
    assert growth == pytest.approx(math.exp(2), rel=1e-4)
    assert cusum_run_length(50, 5) == math.inf


def test_the_limit_for_a_run_length():
    assert cusum_limit(0.5, 117.59) == pytest.approx(3, abs=1e-3)  # Brook and Evans (1972)


@pytest.mark.parametrize(
    "call",
    [
        lambda: cusum_run_length(0.5, -4),
        lambda: cusum_run_length(math.nan, 4),
        lambda: cusum_run_length(0.5, 4, head_start=3, two_sided=True),
        lambda: ewma_run_length(0, 3),
    ],
)
def test_impossible_constants_are_refused(call):
    with pytest.raises(InputError):
        call()
