from dataclasses import replace

import pytest

from ingrade.standards import InputError, msr
from ingrade.standards.msr import SCALE, Mode, Piece, Sample, Samples
from tests.standards.msr.lines import BROKEN, LOW, PLAN, pieces, play, routine, signals


def level(moe, size=5):
    return routine(*pieces(*[moe] * size), size=size)


def sums(played):
    return (played.points.cusum / SCALE).tolist()


def test_a_sum_on_its_limit_signals_and_one_just_under_does_not():
    assert signals(play(level(1_357_000), level(1_357_000))) == [[], ["mean_e"]]
    under = play(level(1_357_000), routine(*pieces(*[1_357_000] * 4, 1_357_001)))
    assert signals(under) == [[], []]


@pytest.mark.parametrize("size", [17, 19, 23, 25, 27, 29])
def test_a_sum_on_its_limit_signals_when_the_means_are_recurring_fractions(size):
    for extra in range(1, size):
        steps = [
            routine(*pieces(*[1_388_000] * (size - 1), 1_388_000 + step), size=size)
            for step in (extra, extra, -2 * extra)
        ]
        assert signals(play(*steps, plan=replace(PLAN, sample_size=size))) == [[], [], ["mean_e"]]


@pytest.mark.parametrize(("grade", "limit"), [("1650f-1.5E", 1_230_000), ("M-10", 900_000)])
def test_a_piece_on_the_minimum_is_not_low(grade, limit):
    plan = msr.default_plan(msr.find_grade(grade))
    played = play(routine(*pieces(limit, limit)), routine(*pieces(limit - 1, limit)), plan=plan)
    assert played.points.low.tolist() == [0, 1]


@pytest.mark.parametrize("size", [0, 1, 4])
def test_a_short_sample_leaves_the_sum(size):
    played = play(level(1_400_000), level(1_250_000, size), level(1_400_000))
    assert sums(played) == [50_000, 50_000, 100_000]
    assert played.points.measured.tolist() == [5, size, 5]


def test_a_blank_is_no_zero_and_does_not_complete_a_sample():
    points = play(routine(*pieces(*[1_300_000] * 4), Piece())).points
    assert (points.measured[0], points.moe_sum[0], points.low[0]) == (4, 5_200_000, 0)
    assert (points.tested[0], points.cusum[0]) == (4, 0)


def test_a_short_sample_still_counts_low_pieces_and_breaks_without_e():
    played = play(routine(LOW, LOW, size=2), routine(Piece(broke=True), Piece(broke=True), size=2))
    assert signals(played) == [["min_e"], ["strength"]]


def test_zero_breaks_ends_a_run_but_an_untested_sample_does_not():
    one, untested = routine(BROKEN), routine(*[Piece(1_600_000)] * 5)
    assert not any(signals(play(one, one, routine(), one)))
    assert signals(play(one, one, untested, one)) == [[], [], [], ["strength"]]


def test_bending_and_tension_breaks_run_apart():
    bent, pulled = routine(BROKEN), routine(BROKEN, mode=Mode.TENSION)
    played = play(bent, pulled, bent, pulled, routine(), pulled)
    assert played.points.signals.tolist() == [0, 0, 0, 0, 0, msr.Signal.TENSION]


@pytest.mark.parametrize(
    ("broke", "stress", "proofed", "broken"),
    [(False, 3464, 0, 0), (False, 3465, 1, 0), (True, 3465, 1, 1), (True, 5000, 1, 0)],
)
def test_the_proof_stress_decides_what_a_piece_proved(broke, stress, proofed, broken):
    points = play(routine(Piece(1_600_000, broke, stress), size=1)).points
    assert (points.proofed[0], points.broken[0]) == (proofed, broken)


def test_the_hold_goes_back_to_the_last_zero_sum_or_to_before_the_run():
    drift = play(routine(), routine(), level(1_400_000), level(1_300_000))
    assert (drift.state.episode.hold_from, drift.state.episode.started_at) == (2, 4)
    run = play(routine(LOW), routine(), routine(LOW), routine(LOW), routine(LOW))
    assert (run.state.episode.hold_from, run.state.episode.started_at) == (2, 5)


@pytest.mark.parametrize(
    ("samples", "cause"),
    [
        ([Sample(1, 2, []), Sample(2, 1, [])], "time order"),
        ([Sample(1, 1, pieces(0))], "over 0"),
        ([Sample(1, 1, pieces(16_500_000))], "at most 10,000,000"),
        ([Sample(1, 1, [LOW] * 501)], "at most 500"),
    ],
)
def test_impossible_samples_are_refused(samples, cause):
    with pytest.raises(InputError, match=cause):
        Samples.of(samples)
