"""A 1650f-1.5E 2x4 line on the default plan, driven through the actions.

Its reference is 1,450,000 psi, its limit 186,000, and a piece is low under 1,230,000.
"""

from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from ingrade.alerts.models import Alert
from ingrade.standards import msr
from ingrade.standards.units import Reading
from qc.actions import cycle, lines, lots, plans, samples
from qc.clearance import clearances
from qc.entries import Entry, PieceEntry
from qc.models import Grade, Line
from qc.standing import standing_of
from tests.cast import run_jobs

PACIFIC = ZoneInfo("America/Vancouver")
OPENED = datetime(2020, 1, 1, tzinfo=PACIFIC)
GOOD = ["1.60"] * 5
TWO_LOW = ["1.20", "1.20", "1.70", "1.70", "1.70"]


def shift(number, hours=2):
    """A time in the 12-hour shift of this number; shift 0 starts on 2025-01-06 at 06:00."""
    return datetime(2025, 1, 6, 6, tzinfo=PACIFIC) + timedelta(hours=12 * number + hours)


def entry(at, values=GOOD, *, broke=0, purpose="routine", mode="bending", **more):
    """`values` are in 10^6 psi, or None; the first `broke` pieces broke."""
    pieces = [
        PieceEntry({"moe": Reading(Decimal(value), "Mpsi")} if value else {}, place < broke)
        for place, value in enumerate(values)
    ]
    return Entry(
        pieces=pieces, tested_at=at, purpose=msr.Purpose(purpose), mode=msr.Mode(mode), **more
    )


def critical_alert(line):
    """One that leaves the line's status as it is."""
    said = {"title": "A value is not supported", "summary": "", "evidence": {}, "severity": 3}
    owners = {"organisation": line.organisation, "plant": line.plant}
    return Alert.objects.create(key="grave", topic=line.topic, **said, **owners)


class Mill:
    def __init__(self, cast, code="west-1650", grade="1650f-1.5E", *, opened=True, **constants):
        self.cast = cast
        line = Line(plant=constants.pop("plant", cast.plant), code=code, size="2x4", species="SPF")
        line.grade = Grade.objects.get(name=grade)
        self.pk = lines.create_line(cast.admin, line).pk
        self.url = line.get_absolute_url()
        if constants:
            self.change_plan(**constants)
        else:
            plans.approve_plan(cast.inspector, line.plan_version())
        if opened:
            lines.open_line(cast.admin, line, lines.Certificate(reference="C-1", at=OPENED))
        run_jobs()

    @property
    def line(self):
        return Line.objects.get(pk=self.pk)

    @property
    def standing(self):
        return standing_of(self.line)

    @property
    def alerts(self):
        return list(Alert.objects.filter(topic=self.line.topic).order_by("pk"))

    @property
    def sums(self):
        return [result.sum for result in self.line.results.all()]

    def test(self, at, values=GOOD, *, check=True, **more):
        sample = samples.record_sample(self.cast.operator, self.line, entry(at, values, **more))
        if check:
            run_jobs()
        return sample

    def retest(self, at, value="1.55", count=30, **more):
        return self.test(at, [value] * count, purpose="retest", **more)

    def qualify(self, at, value="1.55", count=53, **more):
        return self.test(at, [value] * count, purpose="qualification", **more)

    def correct(self, sample, values=GOOD, *, by=None, at=None, **more):
        new = entry(at or sample.tested_at, values, purpose=sample.purpose, **more)
        corrected = samples.correct_sample(by or self.cast.operator, sample, new, "Misread")
        run_jobs()
        return corrected

    def void(self, sample, by=None):
        samples.void_sample(by or self.cast.operator, sample, "Wrong line")
        run_jobs()

    def propose(self, **constants):
        latest = self.line.plans.latest("number")
        plan = replace(latest.plan, **constants)
        return plans.propose_plan(self.cast.engineer, self.line, plan, "Why", after=latest.number)

    def change_plan(self, **constants):
        plans.approve_plan(self.cast.inspector, self.propose(**constants))
        run_jobs()

    def repair(self, at):
        cycle.record_corrective_action(self.cast.operator, self.line, "Roller", "Replaced", at)
        run_jobs()

    def witness(self, sample):
        cycle.witness(self.cast.inspector, sample)
        run_jobs()

    def lot(self, number, starts=None, ends=None):
        """By default, the whole shift of that number."""
        made = lots.LotEntry(str(number), starts or shift(number, 0), ends or shift(number, 12))
        return lots.record_lots(self.cast.operator, self.line, [made])[0]

    def clearance(self, number):
        line = self.line
        return clearances(line, [line.lots.get(number=str(number))])[0]

    def reasons(self):
        line = self.line
        return [clearance.reason for clearance in clearances(line, list(line.lots.all()))]
