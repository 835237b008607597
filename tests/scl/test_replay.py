import random

import pytest

from qc.actions.revisions import locked, touch
from qc.checks import run as checks
from qc.entries import EARLIEST
from tests.cast import run_jobs
from tests.scl.plant import day


def stored(plant):
    line = plant.line
    holds = line.failures.values_list("lot_key", "test", "episode__hold", "episode__cause_gone")
    return list(line.scl_results.values()), list(holds), plant.reasons(), line.status


@pytest.mark.parametrize("seed", range(2))
def test_stored_results_equal_a_replay_after_any_history(lvl, seed, monkeypatch):
    """Late entries, equal times, re-examinations, corrections and voids, in short stretches."""
    monkeypatch.setattr(checks, "STRETCH", 3)
    draw, current = random.Random(seed), []
    lvl.made(0, 1, 2, but=["bending"])
    for _ in range(16):
        lot, move = draw.randrange(3), draw.random()
        purpose = draw.choice(["routine", "routine", "retest"])
        values = [draw.choice([7400, 8200, 8300, 8500, 9000])] + [8400] * 9
        more = {"values": values, "at": day(lot, draw.choice([9, 10, 30])), "purpose": purpose}
        if move < 0.7 or not current:
            current.append(lvl.test(lot, check=move < 0.5, **more))
        elif move < 0.85:
            current.append(lvl.correct(current.pop(draw.randrange(len(current))), lot, **more))
        else:
            lvl.void(current.pop(draw.randrange(len(current))))
    run_jobs()
    before = stored(lvl)

    monkeypatch.setattr(checks, "STRETCH", 1000)
    with locked(lvl.line) as line:
        line.scl_results.all().delete()
        touch(line, EARLIEST)
    run_jobs()

    assert stored(lvl) == before
    assert before[1], "a history with no failure would show little"
    # The sum, by the formula in floats, from the samples that stand.
    total, expected = 0, []
    for sample in sorted(current, key=lambda s: (s.tested_at, s.original_id or s.pk)):
        if sample.purpose == "routine":
            mean = sum(float(piece.readings["mor"].base) for piece in sample.pieces.all()) / 10
            total = max(0, min(total, 4) + (8893 - mean) / (890 / 10**0.5) - 0.5)
            expected.append(total)
    routine = lvl.line.scl_results.filter(test="bending", is_retest=False)
    assert [r.figures["mor"]["cusum"] for r in routine] == pytest.approx(expected, abs=1e-4)
