import csv
from dataclasses import replace
from decimal import Decimal

import pytest

from ingrade.standards import msr
from ingrade.standards.msr import Mode, Piece
from tests.standards.msr.lines import BROKEN, GOOD, PLAN


def samples_of(pieces, mode=Mode.BENDING):
    return msr.Samples.of(msr.Sample(0, 0, [piece], mode=mode) for piece in pieces)


def broke_at(*stresses):
    return [Piece(None, True, stress) for stress in stresses]


def estimate(pieces, plan=PLAN):
    return msr.estimate_strength(samples_of(pieces), plan)


def test_the_censored_fit_of_real_proof_loads(reference):
    with (reference / "lumber-2x4/proof-loaded.csv").open() as file:
        rows = list(csv.DictReader(file))
    found = estimate(Piece(None, row["broke"] == "yes", round(float(row["mor"]))) for row in rows)
    expected = (4.17918, 7007.19, 3442.6)
    assert (found.fit.shape, found.fit.scale, found.p05) == pytest.approx(expected, rel=2e-4)
    assert (found.pieces, found.required, found.finding) == (87, 3465, "under")


def test_breaks_with_no_load_are_left_censored():
    found = estimate(broke_at(2100, 2650, 2900, 3150, 3300, 3420) + [BROKEN] * 4 + [GOOD] * 190)
    from_r = (5.502250, 3464.937, 3333.112)
    assert (found.fit.shape, found.p05, found.lower_bound) == pytest.approx(from_r, rel=1e-6)
    assert (found.breaks, found.unrecorded) == (10, 4)
    assert "appears to be under 2.1 Fb. It is estimated at 99 %" in found.text


def test_a_long_good_record_meets_the_grade_and_says_that_it_extrapolates():
    found = estimate(broke_at(2600, 3100, 3300) + [GOOD] * 400)
    assert (found.finding, found.required < found.lower_bound < found.p05) == ("meets", True)
    assert "extrapolation" in found.notes[0]


def test_under_three_breaks_there_is_only_the_binomial_bound():
    found = estimate(broke_at(2600, 3100) + [GOOD] * 198)
    assert (found.fit, found.p05, found.lower_bound, found.finding) == (None, None, None, "meets")
    assert found.share_bound == pytest.approx(0.01950805)  # R's qbeta


@pytest.mark.parametrize(
    ("breaks", "n", "finding"),
    [(0, 27, "unproven"), (0, 28, "meets"), (1, 52, "unproven"), (1, 53, "meets")],
)
def test_the_count_agrees_with_the_tolerance_ranks(breaks, n, finding):
    assert estimate([BROKEN] * breaks + [GOOD] * (n - breaks)).finding == finding


def test_without_breaking_loads_it_says_that_no_weibull_is_identified():
    found = estimate([BROKEN] * 10 + [GOOD] * 190)
    assert (found.fit, found.finding) == (None, "unproven")
    assert found.share_bound == pytest.approx(0.06460433)  # R's qbeta
    assert "can't be identified without the loads" in found.notes[0]


def test_the_proof_load_logged_against_a_break_is_not_its_strength():
    found = estimate(broke_at(*[3468] * 10) + [Piece(None, False, 3472)] * 90)
    assert (found.fit, found.share_weaker, found.finding) == (None, 0.1, "under")


def test_a_fit_cannot_overrule_the_count():
    found = estimate(broke_at(*[3460] * 6, *range(3600, 3694)))
    assert found.lower_bound > found.required
    assert (found.finding, "fit is in doubt" in found.notes[0]) == ("unproven", True)


def test_a_lighter_proof_load_proves_nothing_by_count():
    light = replace(PLAN, bending_factor=Decimal(2))
    assert estimate([GOOD] * 500, light).finding == "unproven"
    old = samples_of([BROKEN] + [GOOD] * 500)
    found = msr.estimate_strength(samples_of([GOOD] * 10), PLAN, earlier=[(old, light)])
    assert (found.pieces, found.share_weaker, found.finding) == (511, 0, "unproven")


def test_modes_are_apart_and_untested_pieces_do_not_count():
    pulled = samples_of([GOOD] * 30 + [Piece(1_500_000)], Mode.TENSION)
    found = msr.estimate_strength(pulled, PLAN, Mode.TENSION)
    assert (found.pieces, found.required, found.finding) == (30, 2142, "meets")
    assert "No piece has been" in msr.estimate_strength(pulled, PLAN).text
