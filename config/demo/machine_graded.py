"""A simulated year of MSR and MEL shifts."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

import numpy as np
from django.utils import timezone

from config.demo.people import Cast
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Plant
from ingrade.alerts.actions import close, comment
from ingrade.alerts.models import Alert
from ingrade.standards import msr
from ingrade.standards.units import Reading
from ingrade.tables import ReadOptions
from qc.actions.cycle import record_corrective_action, witness
from qc.actions.imports import import_samples
from qc.actions.lines import Certificate, create_line, open_line
from qc.actions.plans import approve_plan
from qc.actions.samples import record_sample
from qc.checks.run import check_line
from qc.entries import Entry, PieceEntry
from qc.models import Grade, Line, Sample

# Mills run above grade. Mean E is a multiple of the grade's.
_USUAL, _SPREAD, _BREAK_RATE = 1.09, 0.085, 0.004
_DRIFT = (1.0, 0.97, 0.95, 0.94, 0.93, 0.92, 0.91, 0.9, 0.9, 0.89)


@dataclass
class _Mill:
    """Simulates one line's samples."""

    line: Line
    actor: Actor
    random: np.random.Generator

    def stiffness(self, level: float, count: int) -> list[int]:
        values = self.random.normal(level, _SPREAD * level, count) * self.line.grade.e
        return [round(value / 10_000) * 10_000 for value in values]

    def steady(self, times: list[datetime], *, tension: bool = False) -> None:
        """Shifts with no signal: a sample that would bring one near is drawn again."""
        plan, had_fault = self.line.plan_version().plan, False
        rows = ["sample,tested_at,mode,moe,broke,mor"]
        for at in times:
            while True:
                moe = self.stiffness(_USUAL + 0.035 * np.sin(at.timestamp() / 4e6), 5)
                broke = self.random.random(5) < _BREAK_RATE
                faults = sum(value < plan.min_e for value in moe) + int(broke.sum())
                if faults + had_fault <= 1 and sum(moe) / 5 > plan.cusum_reference - 60_000:
                    break
            had_fault = faults > 0
            label = f"{at:%y%m%d-%H}"
            for value, is_broken in zip(moe, broke, strict=True):
                stress = round(
                    float(plan.proof_stress(msr.Mode.BENDING)) * self.random.uniform(0.75, 0.99)
                )
                result = f"yes,{stress}" if is_broken else "no,"
                rows.append(f"{label},{at.isoformat()},bending,{value},{result}")
            if tension and at.hour < 12:
                rows += [f"{label}T,{(at + timedelta(hours=1)).isoformat()},tension,,no,"] * 5
        content = "\n".join(rows).encode()
        import_samples(self.actor, self.line, content, "simulated.csv", ReadOptions())
        self.check()

    def test(self, at: datetime, level: float, count: int, purpose: msr.Purpose) -> Sample:
        values = [
            Reading(Decimal(moe).scaleb(-6).quantize(Decimal("0.01")), "Mpsi")
            for moe in self.stiffness(level, count)
        ]
        pieces = [PieceEntry({"moe": value}, broke=False) for value in values]
        entry = Entry(pieces=pieces, tested_at=at, purpose=purpose, note="Simulated")
        sample = record_sample(self.actor, self.line, entry)
        self.check()
        return sample

    def drift(self, times: list[datetime]) -> int:
        """Mean E sinks until the line signals. Returns how many shifts that took."""
        for count, (at, level) in enumerate(zip(times, _DRIFT, strict=False), 1):
            self.test(at, level, 5, msr.Purpose.ROUTINE)
            if self.line.status == msr.Status.SUSPECT:
                return count
        return min(len(times), len(_DRIFT))

    def check(self) -> None:
        check_line(self.line.pk)
        self.line.refresh_from_db()


def _test_times(plant: Plant, days: int) -> Iterator[datetime]:
    now = timezone.now()
    for back in range(days, -1, -1):
        for shift in plant.shifts_on(plant.day_of(now) - timedelta(days=back)):
            if shift.ends < now:
                yield shift.starts + timedelta(hours=3)


def create_lines(cast: Cast) -> None:
    admin, inspector = cast.actor("admin"), cast.actor("inspector")

    def mill(code: str, grade: str, size: str, plant: Plant, user: str, seed: int) -> _Mill:
        line = Line(plant=plant, code=code, size=size, species="Spruce-Pine-Fir")
        line.grade = Grade.objects.get(name=grade)
        create_line(admin, line)
        since = datetime(2020, 1, 1, tzinfo=plant.zone)
        open_line(admin, line, Certificate(reference="Simulated certificate", at=since))
        approve_plan(inspector, line.plan_version())
        made = _Mill(line, cast.actor(user), np.random.default_rng(seed))
        made.check()
        return made

    west, east = list(_test_times(cast.plant, 365)), list(_test_times(cast.other_plant, 90))
    mill("demo-new", "1650f-1.5E", "2x4", cast.plant, "operator", 0)
    _caught(cast, mill("demo-1650", "1650f-1.5E", "2x4", cast.plant, "operator", 1), west)
    drifting = mill("demo-2100", "2100f-1.8E", "2x4", cast.plant, "operator", 2)
    drifting.steady(west[:-7])
    for at, level in zip(west[-7:], _DRIFT, strict=False):
        drifting.test(at, level, 5, msr.Purpose.ROUTINE)
    mill("demo-mel", "M-14", "2x6", cast.plant, "operator", 3).steady(west[-180:], tension=True)
    mill("demo-east", "1800f-1.6E", "2x6", cast.other_plant, "outsider", 4).steady(east)


def _caught(cast: Cast, mill: _Mill, times: list[datetime]) -> None:
    """A drift, a failed retest, a correction and a witnessed requalification."""
    inspector, start = cast.actor("inspector"), len(times) - 45
    mill.steady(times[:start])
    resumed = start + mill.drift(times[start:])
    signal = times[resumed - 1]
    mill.test(signal + timedelta(hours=1), 0.9, 30, msr.Purpose.RETEST)
    cause, cure = (
        "Simulated: a worn load roller read high.",
        "Replaced the roller and recalibrated.",
    )
    record_corrective_action(mill.actor, mill.line, cause, cure, signal + timedelta(hours=4))
    mill.check()
    witness(inspector, mill.test(signal + timedelta(hours=7), 1.12, 53, msr.Purpose.QUALIFICATION))
    mill.steady(times[resumed:])
    alert = Alert.objects.get(topic=mill.line.topic)
    comment(cast.actor("manager"), alert, "Simulated: the roller is replaced.")
    close(inspector, alert, "Simulated: witnessed the requalification.", seen=alert.edition)
