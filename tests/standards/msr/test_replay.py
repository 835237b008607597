import json
from dataclasses import fields
from fractions import Fraction
from importlib import import_module

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from ingrade.standards import msr
from tests.standards.msr import oracle
from tests.standards.msr.lines import ANY_PIECE, GOOD, PLAN, PLANS, histories, play, routine


def names(flags):
    return {signal.name.lower() for signal in msr.Signal(int(flags))}


def assert_agrees(plan, samples, events):
    played = msr.replay(msr.Samples.of(samples), plan, events)
    line = oracle.Line(plan).run(samples, events)
    points = played.points
    rows = zip(points.cusum, points.signals, points.result, points.status, strict=True)
    assert [
        (Fraction(int(cusum), msr.SCALE), names(flags), msr.Result(result).name, msr.STATUSES[at])
        for cusum, flags, result, at in rows
    ] == line.rows
    assert [
        {key: getattr(episode, key) for key in expected} | {"signals": names(episode.signals)}
        for episode, expected in zip(played.episodes, line.episodes, strict=True)
    ] == line.episodes
    assert played.state.status == line.status


@given(PLANS, st.lists(st.tuples(st.lists(ANY_PIECE, max_size=7), st.sampled_from(msr.Mode))))
def test_the_chart_agrees_with_the_oracle(plan, tests):
    samples = [msr.Sample(n, n, pieces, mode=mode) for n, (pieces, mode) in enumerate(tests, 1)]
    assert_agrees(plan, samples, [msr.Opening(0)])


@given(
    st.lists(ANY_PIECE, max_size=5),
    st.sampled_from([24, 27, 29, 30, 50, 53, 75, 78, 99, 102]),
    st.sampled_from([1_450_000, 1_500_000, 1_520_000]),
    st.sampled_from([msr.Purpose.RETEST, msr.Purpose.QUALIFICATION]),
    st.sampled_from(msr.Mode),
)
@settings(max_examples=150)
def test_retests_and_qualifications_agree_with_the_oracle(odd, count, moe, purpose, mode):
    pieces = odd + [GOOD._replace(moe=moe)] * count
    assert_agrees(PLAN, [msr.Sample(1, 1, pieces, purpose, mode)], [])


@given(histories())
@settings(max_examples=80)
def test_the_whole_cycle_agrees_with_the_oracle(history):
    assert_agrees(*history)


def through_json(value):
    return type(value).from_json(json.loads(json.dumps(value.as_json())))


@given(histories())
@settings(max_examples=15)
def test_resuming_from_stored_state_at_every_instant_equals_one_replay(history):
    plan, samples, events = history
    whole = msr.replay(msr.Samples.of(samples), plan, events)
    state, parts, ended = msr.State(), [], []
    for at in sorted({item.at for item in (*samples, *events)}):
        now = msr.Samples.of(sample for sample in samples if sample.at == at)
        part = msr.replay(now, plan, [event for event in events if event.at == at], state)
        state, plan = through_json(part.state), through_json(part.plan)
        assert (state, plan) == (part.state, part.plan)
        parts.append(part.points)
        ended += [episode for episode in part.episodes if episode.ended_at]
    assert (state, plan) == (whole.state, whole.plan)
    assert ended == [episode for episode in whole.episodes if episode.ended_at]
    for field in fields(msr.Points):
        joined = np.concatenate([getattr(points, field.name) for points in parts])
        assert joined.tolist() == getattr(whole.points, field.name).tolist()


def test_a_long_history_gives_the_same_in_any_size_of_block(monkeypatch):
    steps = [routine(*[msr.Piece(1_100_000 + 90_000 * (n % 7), n % 4 == 0)] * 4) for n in range(40)]
    whole = play(*steps)
    monkeypatch.setattr(import_module("ingrade.standards.msr.replay"), "MAX_RUN", 3)
    blocks = play(*steps)
    assert whole.episodes
    assert (blocks.state, blocks.episodes) == (whole.state, whole.episodes)
    assert blocks.points.cusum.tolist() == whole.points.cusum.tolist()
