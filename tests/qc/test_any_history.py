"""After any mix of events, stored results equal a replay, and no held lot may ship."""

import random
from contextlib import suppress
from dataclasses import fields, replace
from datetime import timedelta
from decimal import Decimal

import pytest
import time_machine

from ingrade.audit.chain import breaks
from ingrade.errors import Refused
from ingrade.standards import InputError, msr
from qc.actions import cycle, holds, machines, samples, shipping
from qc.checks import run as checks
from qc.models import Check, Disposition
from qc.verify_lots import hold_faults, lot_faults
from tests.cast import run_jobs
from tests.qc.mill import OPENED, Mill, entry, shift


def ticks(moment):
    return round(moment.timestamp() * 1e6)


class History:
    """Acts at random, and keeps its own account of the facts."""

    def __init__(self, cast, seed, clock):
        self.cast, self.random, self.clock, self.now = cast, random.Random(seed), clock, 0
        self.mill = Mill(cast, retest_size=6, qualification_sizes=((7, 1),))
        self.first_plan = self.plan = self.mill.line.plan_version().plan
        self.facts = []  # [stored sample, its entry], in the order of first entry
        self.events = [msr.Opening(ticks(OPENED))]
        self.calibrations = []  # (time, whether it passed)
        self.held = set()

    def draw(self, at, purpose):
        count = {"routine": 5, "retest": 6, "qualification": 7}[purpose] - (
            self.random.random() < 0.1
        )
        level = self.random.choice([1.75, 1.7, 1.65, 1.6, 1.33])
        values = [f"{self.random.gauss(level, 0.1):.2f}" for _ in range(count)]
        return entry(at, values, broke=self.random.choice([0] * 8 + [1, 2]), purpose=purpose)

    def record(self, purpose="routine", back=0):
        new = self.draw(shift(self.now - back), purpose)
        self.facts.append([samples.record_sample(self.cast.operator, self.mill.line, new), new])

    def next_shift(self):
        self.mill.lot(self.now, ends=shift(self.now))
        self.now += 1
        self.clock.move_to(shift(self.now))
        self.record()

    def late(self):
        self.record(self.random.choice(["routine", "routine", "retest"]), self.random.randint(0, 4))

    def retest(self):
        self.record("qualification" if self.mill.line.status == "out_of_control" else "retest")

    def correct(self):
        fact = self.random.choice(self.facts[-6:])
        at = self.random.choice([fact[1].tested_at, shift(self.now - 1)])
        new = self.draw(at, fact[1].purpose)
        fact[:] = samples.correct_sample(self.cast.operator, fact[0], new, "Why"), new

    def void(self):
        if len(self.facts) > 1:
            fact = self.facts.pop(
                self.random.randrange(max(0, len(self.facts) - 5), len(self.facts))
            )
            samples.void_sample(self.cast.operator, fact[0], "Why")

    def change_plan(self):
        changes = {
            "cusum_limit": self.plan.cusum_limit + 1000,
            "min_e": self.random.choice([1_230_000, 1_300_000]),
        }
        self.mill.change_plan(**changes)
        self.plan = replace(self.plan, **changes)
        effective_at = self.mill.line.plan_version().approval.effective_at
        self.events.append(msr.PlanChange(ticks(effective_at), self.plan))

    def calibrate(self):
        at = shift(self.now - self.random.randint(0, 6), 1)
        passed = self.random.random() < 0.65
        bar = {"reference": [Decimal(2)], "readings": [Decimal("2.01" if passed else "2.2")]}
        machine = self.mill.line.machine
        machines.record_calibration(self.cast.operator, machine, kind=Check.BAR, at=at, **bar)
        self.calibrations.append((at, passed))

    def machine_events(self):
        for at in (at for at, passed in self.calibrations if not passed):
            passes = [then for then, passed in self.calibrations if passed and then < at]
            since = max(passes, default=at - timedelta(days=1))
            yield msr.MachineEvent(ticks(at), msr.Signal.CALIBRATION, ticks(since))

    def recover(self):
        line = self.mill.line
        for sample in cycle.awaiting_witness(line):
            cycle.witness(self.cast.inspector, sample)
            self.events.append(msr.Witness(ticks(sample.tested_at), sample.pk))
            return
        done = cycle.record_corrective_action(self.cast.operator, line, "Cause", "Cure")
        self.events.append(msr.CorrectiveAction(ticks(done.at)))

    def lift(self):
        for episode in self.mill.line.episodes.unsettled():
            holds.lift_hold(self.cast.manager, episode, "Why")

    def release(self):
        line = self.mill.line
        for lot in line.lots.filter(number__in=self.held):
            with suppress(Refused):
                shipping.dispose(self.cast.manager, line, [lot], Disposition.Outcome.RELEASED)
                self.held.remove(lot.number)

    def replay(self):
        def piece(given):
            return msr.Piece(int(given.readings["moe"].value * Decimal(10**6)), given.broke)

        rows = [
            msr.Sample(sample.pk, ticks(new.tested_at), [piece(p) for p in new.pieces], new.purpose)
            for sample, new in sorted(self.facts, key=lambda fact: fact[1].tested_at)
        ]
        events = [*self.machine_events(), *self.events]
        return rows, msr.replay(msr.Samples.of(rows), self.first_plan, events)

    def check_lots(self, replayed):
        for lot, reason in zip(self.mill.line.lots.all(), self.mill.reasons(), strict=True):
            reaching = [
                episode
                for episode in replayed.episodes
                if episode.hold_from < ticks(lot.ended_at)
                and (episode.ended_at is None or ticks(lot.started_at) < episode.ended_at)
            ]
            if any(episode.ended_at is None or episode.failed_at for episode in reaching):
                assert reason not in ("clear", "awaits_release")
            if reason in ("held", "must_regrade") and reaching:
                self.held.add(lot.number)
            assert not (reason == "clear" and lot.number in self.held)


@pytest.mark.parametrize(
    "seed", [0, 5, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2, 3, 4, 6, 7))]
)
def test_any_history(cast, seed, monkeypatch):
    monkeypatch.setattr(checks, "STRETCH", 3)  # so that replays cross many checkpoints
    with time_machine.travel(shift(0)) as clock:
        history = History(cast, seed, clock)
        history.record()
        weights = {
            "next_shift": 8,
            "late": 2,
            "retest": 5,
            "correct": 3,
            "void": 2,
            "change_plan": 1,
            "calibrate": 2,
            "recover": 4,
            "lift": 2,
            "release": 2,
        }
        for name in history.random.choices(list(weights), list(weights.values()), k=45):
            with suppress(Refused, InputError):
                getattr(history, name)()
            if history.random.random() < 0.2 and history.mill.line.pending:
                assert "clear" not in history.mill.reasons()
                continue
            run_jobs()
            rows, replayed = history.replay()
            line = history.mill.line
            names = [field.name for field in fields(msr.Points)]
            columns = [getattr(replayed.points, name).tolist() for name in names]
            expected = list(zip([row.key for row in rows], *columns, strict=True))
            assert list(line.results.values_list("pk", *names)) == expected
            assert (line.state, line.sample_count) == (replayed.state, len(rows))
            live = line.episodes.filter(cause_gone=False)
            assert [ticks(e.started_at) for e in live] == [e.started_at for e in replayed.episodes]
            assert sum(a.kind == "qc.signal" for a in history.mill.alerts) == line.episodes.count()
            history.check_lots(replayed)
            assert [*lot_faults(line), *hold_faults(line)] == []
    assert line.episodes.exists()
    assert list(breaks(cast.company)) == []
