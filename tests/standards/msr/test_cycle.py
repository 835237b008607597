from dataclasses import replace

import pytest

from ingrade.standards import msr
from ingrade.standards.msr import CorrectiveAction, MachineEvent, Mode, Result, Signal, Witness
from tests.standards.msr.lines import (
    BROKEN,
    HOUR,
    LOW,
    PLAN,
    pieces,
    play,
    qualification,
    retest,
    routine,
    statuses,
)

SIGNAL, FAILURE = routine(LOW, LOW), retest(LOW, LOW, LOW)


@pytest.mark.parametrize(
    ("sample", "result"),
    [
        (retest(LOW, LOW, BROKEN, BROKEN), Result.PASSED),
        (retest(LOW, LOW, LOW), Result.FAILED),
        (retest(BROKEN, BROKEN, BROKEN, size=3), Result.FAILED),
        (retest(*pieces(*[1_450_000] * 30)), Result.PASSED),
        (retest(*pieces(*[1_450_000] * 29, 1_449_999)), Result.FAILED),
        (retest(size=29), Result.SHORT),
        (retest(msr.Piece(1_600_000, False, 3000)), Result.SHORT),
        (qualification(LOW, BROKEN), Result.PASSED),
        (qualification(size=52), Result.SHORT),
        (qualification(*pieces(*[1_500_000] * 53)), Result.PASSED),
        (qualification(*pieces(*[1_500_000] * 52, 1_499_999)), Result.FAILED),
        (qualification(LOW, LOW, size=77), Result.FAILED),
        (qualification(LOW, LOW, size=78), Result.PASSED),
        (qualification(BROKEN, BROKEN, BROKEN, size=101), Result.FAILED),
        (qualification(BROKEN, BROKEN, BROKEN, size=102), Result.PASSED),
    ],
)
def test_the_default_acceptance_rules(sample, result):
    assert play(sample).points.result[0] == result


def test_a_passed_retest_ends_the_episode_and_restarts_the_counts():
    played = play(SIGNAL, SIGNAL, retest(), routine(LOW))
    assert statuses(played) == ["suspect", "suspect", "in_control", "in_control"]
    (episode,) = played.episodes
    assert (episode.signal_count, episode.ended_at, episode.passed_by) == (2, 3, (3,))


def test_good_routine_samples_and_a_short_retest_lift_nothing():
    assert set(statuses(play(SIGNAL, routine(), routine(), retest(size=29)))) == {"suspect"}


def test_a_failed_retest_needs_a_correction_a_qualification_and_its_witness():
    steps = [SIGNAL, FAILURE, retest(), CorrectiveAction(0), qualification(), Witness(0, 5)]
    assert play(*steps).state.status == "in_control"
    for missing in (3, 4, 5):
        partial = [routine() if n == missing else step for n, step in enumerate(steps)]
        assert play(*partial).state.status == "out_of_control"


def test_mel_qualifies_in_bending_and_in_tension():
    plan = msr.default_plan(msr.find_grade("M-11"))
    steps = [qualification(), Witness(0, 1), qualification(mode=Mode.TENSION), Witness(0, 3)]
    assert play(*steps[:3], plan=plan, opened=False).state.status == "unqualified"
    assert play(*steps, plan=plan, opened=False).state.status == "in_control"


def test_a_tension_signal_needs_a_tension_retest():
    played = play(routine(BROKEN, BROKEN, mode=Mode.TENSION), retest(), retest(mode=Mode.TENSION))
    assert statuses(played) == ["suspect", "suspect", "in_control"]


def test_a_failed_calibration_spoils_a_qualification_that_awaits_its_witness():
    failed = MachineEvent(0, Signal.CALIBRATION, 0)
    played = play(SIGNAL, FAILURE, CorrectiveAction(0), qualification(), failed, Witness(0, 4))
    assert played.state.status == "out_of_control"


def test_repeated_episodes_escalate():
    played = play(SIGNAL, retest(), SIGNAL, retest(), plan=replace(PLAN, escalate_episodes=2))
    assert statuses(played) == ["suspect", "in_control", "out_of_control", "out_of_control"]


def test_history_before_the_opening_is_charted_and_holds_nothing():
    played = play(SIGNAL, msr.Opening(0, low_run=2), routine(LOW), opened=False)
    assert played.points.signals.tolist() == [Signal.MIN_E, Signal.MIN_E]
    assert [episode.hold_from for episode in played.episodes] == [2]


def test_old_samples_keep_the_plan_that_judged_them():
    sample = routine(*pieces(1_250_000, 1_250_000))
    played = play(sample, msr.PlanChange(0, replace(PLAN, min_e=1_300_000)), sample)
    assert played.points.low.tolist() == [0, 2]


@pytest.mark.parametrize(("late", "status"), [(0, "out_of_control"), (1, "suspect")])
def test_only_episodes_inside_the_window_escalate(late, status):
    again = 1 + 30 * 24 * HOUR + late
    samples = [SIGNAL._replace(at=1), retest()._replace(at=2), SIGNAL._replace(at=again)]
    plan = replace(PLAN, escalate_episodes=2)
    assert msr.replay(msr.Samples.of(samples), plan, [msr.Opening(0)]).state.status == status


@pytest.mark.parametrize(
    ("sample", "status"),
    [
        (retest(BROKEN, BROKEN, size=5), "suspect"),
        (qualification(LOW, LOW, size=5), "suspect"),
        (retest(*pieces(*[1_260_000] * 5), size=5), "suspect"),
        (retest(BROKEN, size=5), "in_control"),
        (qualification(*pieces(*[1_300_000] * 52), size=52), "out_of_control"),
    ],
)
def test_a_bad_sample_cannot_hide_as_a_short_test_that_was_not_due(sample, status):
    assert statuses(play(sample)) == [status]


def test_a_failed_retest_in_the_other_mode_holds_back_to_that_modes_last_clear_sample():
    pulled = routine(mode=Mode.TENSION)
    failed = retest(BROKEN, BROKEN, BROKEN, mode=Mode.TENSION)
    played = play(pulled, routine(), SIGNAL, failed)
    assert [episode.hold_from for episode in played.episodes] == [1]
