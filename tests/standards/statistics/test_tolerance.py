import csv

import numpy as np
import pytest

from ingrade.standards import InputError
from ingrade.standards.statistics import (
    lognormal_limit,
    nonparametric_limit,
    normal_limit,
    pieces_for_rank,
    tolerance_factor,
    tolerance_rank,
)


def rows(reference, name):
    with (reference / "reference" / name).open() as file:
        found = [{key: float(value) for key, value in row.items()} for row in csv.DictReader(file)]
    assert found
    return found


@pytest.mark.parametrize(("rank", "n"), [(1, 28), (2, 53), (3, 78), (4, 102)])
def test_where_each_rank_starts(rank, n):
    assert pieces_for_rank(rank) == n
    assert tolerance_rank(n) == rank
    assert tolerance_rank(n - 1) == (rank - 1 or None)
    assert nonparametric_limit(np.arange(n, 0, -1)).value == rank


def test_too_few_pieces_have_no_limit():
    assert nonparametric_limit(range(27)) is None
    assert nonparametric_limit([]) is None
    assert normal_limit([5]) is None
    with pytest.raises(InputError, match="two pieces"):
        tolerance_factor(1)


def test_factor_at_53():
    assert tolerance_factor(53) == pytest.approx(1.8055, abs=5e-5)


def test_factor_nears_its_large_sample_form():
    n, z = 70_000, 1.6448536
    assert tolerance_factor(n) == pytest.approx(
        z + 0.6744898 * np.sqrt((1 + z * z / 2) / n), abs=5e-5
    )


def test_equal_values_are_their_own_limit():
    assert normal_limit([0.1] * 30).value == lognormal_limit([0.1] * 30).value == 0.1


def test_no_lognormal_limit_without_logs():
    assert lognormal_limit([0, 1, 2]) is None


def test_factors_match_cmstatr(reference):
    for row in rows(reference, "normal_k_95_75.csv"):
        assert tolerance_factor(int(row["n"])) == pytest.approx(row["k_cmstatr"], rel=1e-7)


def test_ranks_match_cmstatr(reference):
    for row in rows(reference, "nonparametric_rank_95_75.csv"):
        assert tolerance_rank(int(row["n"])) == row["rank_cmstatr"]


def test_factors_match_cmh17(reference):
    for row in rows(reference, "cmh17_normal_k.csv"):
        k = tolerance_factor(int(row["n"]), row["content"], row["confidence"])
        assert k == pytest.approx(row["k"], abs=0.002)


def test_ranks_match_cmh17(reference):
    for row in rows(reference, "cmh17_nonparametric_ranks.csv"):
        rank = tolerance_rank(int(row["n"]), row["content"], row["confidence"])
        assert rank == row["exact_binomial_rank"]
