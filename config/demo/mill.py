"""Simulated test results for one line. The stories come out the same on any date."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

import numpy as np

from ingrade.accounts.actors import Actor
from ingrade.accounts.models.organisations import ShiftSpan
from ingrade.standards import msr
from ingrade.standards.units import Reading
from ingrade.tables import ReadOptions
from qc.actions.imports import import_samples
from qc.actions.lots import LotEntry, record_lots
from qc.actions.samples import record_sample
from qc.checks.run import check_line
from qc.entries import Entry, PieceEntry
from qc.models import Line, Lot, Sample

# Mills run above grade. A level is mean E as a multiple of the grade's.
_USUAL_LEVEL, _SPREAD, _BREAK_RATE = 1.09, 0.085, 0.004
_DRIFT = (1.0, 0.96, 0.95, 0.94, 0.93, 0.92, 0.91)


def tested_in(shift: ShiftSpan) -> datetime:
    return shift.starts + timedelta(hours=3)


def typed(
    at: datetime, values: Iterable[float], purpose: msr.Purpose = msr.Purpose.ROUTINE
) -> Entry:
    """Unbroken pieces, with their E in 10^6 psi."""
    pieces = [PieceEntry({"moe": Reading(Decimal(f"{v:.2f}"), "Mpsi")}, False) for v in values]
    return Entry(pieces=pieces, tested_at=at, purpose=purpose, note="Simulated")


@dataclass
class Mill:
    line: Line
    actor: Actor
    random: np.random.Generator

    def steady(self, shifts: list[ShiftSpan]) -> None:
        """Shifts with no signal: a sample that would bring one near is drawn again."""
        plan, had_fault = self.line.plan_version().plan, False
        rows = ["sample,tested_at,mode,moe,broke,mor"]
        for place, at in enumerate(map(tested_in, shifts)):
            while True:
                level = _USUAL_LEVEL + 0.03 * np.sin(place / 90)
                moe = self.random.normal(level, _SPREAD * level, 5) * plan.e // 10_000 * 10_000
                broke = self.random.random(5) < _BREAK_RATE
                faults = int((moe < plan.min_e).sum() + broke.sum())
                if faults + had_fault <= 1 and moe.mean() > plan.cusum_reference - 40_000:
                    break
            had_fault = faults > 0
            stresses = float(plan.proof_stress(msr.Mode.BENDING)) * self.random.uniform(
                0.75, 0.99, 5
            )
            for value, is_broken, stress in zip(moe, broke, stresses, strict=True):
                result = f"yes,{stress:.0f}" if is_broken else "no,"
                rows.append(f"{at:%y%m%d-%H},{at.isoformat()},bending,{value:.0f},{result}")
            if plan.tension_daily and at.hour < 12:
                later = at + timedelta(hours=1)
                rows += [f"{at:%y%m%d-T},{later.isoformat()},tension,,no,"] * 5
        content = "\n".join(rows).encode()
        import_samples(self.actor, self.line, content, "simulated.csv", ReadOptions())
        self.check()

    def test(self, at: datetime, level: float, count: int, purpose: msr.Purpose) -> Sample:
        """A sample whose mean E is at this level."""
        scatter = self.random.uniform(-1.2 * _SPREAD, 1.2 * _SPREAD, count)
        values = (level + scatter - scatter.mean()) * self.line.grade_values.e / 1e6
        sample = record_sample(self.actor, self.line, typed(at, values, purpose))
        self.check()
        return sample

    def drift(self, shifts: list[ShiftSpan], *, stop_at_signal: bool) -> int:
        """Mean E sinks. Returns how many shifts were sampled."""
        count = 0
        for shift, level in zip(shifts, _DRIFT, strict=False):
            self.test(tested_in(shift), level, 5, msr.Purpose.ROUTINE)
            count += 1
            if stop_at_signal and self.line.status == msr.Status.SUSPECT:
                break
        return count

    def lots(self, shifts: list[ShiftSpan], first: int) -> list[Lot]:
        entries = [LotEntry(str(n), s.starts, s.ends) for n, s in enumerate(shifts, first)]
        return record_lots(self.actor, self.line, entries)

    def check(self) -> None:
        check_line(self.line.pk)
        self.line.refresh_from_db()
