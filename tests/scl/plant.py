"""An SCL line on the default plan, driven through the actions.

Fb is 2,600 psi at 12 in., so a 3.5 in. piece is low under 2600 x 2.1 x (12 / 3.5)^0.25 = 7,430 psi.
"""

from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal

from ingrade.alerts.models import Alert
from ingrade.standards import msr
from ingrade.standards.d5456.control import QaTest
from ingrade.standards.units import Reading
from ingrade.tables import ReadOptions
from qc.actions import imports, lots, plans, samples, shipping
from qc.clearance import clearances
from qc.entries import Entry, PieceEntry
from qc.models import Disposition, Line
from qc.scl.actions.lines import create_line
from qc.scl.program import plan_of
from tests.cast import run_jobs
from tests.qc.mill import PACIFIC
from tests.scl.products import certified

OPENED = date(2025, 1, 6)  # a Monday
GOOD = {
    "mor": 9500,
    "moe": 2_100_000,
    "uts": 4600,
    "moisture": 8,
    "internal_bond": 90,
    "wood_failure": 90,
    "thickness_swell": 9,
    "density_gradient": 85,
    "bending_durability": 85,
    "nail_durability": 85,
}
ONE_LOW = [7429, 9500, 9500, 9500, 9500]


def day(number, hours=10):
    """Lot `number` is made in the first eight hours of this day, from 06:00."""
    return datetime(2025, 1, 6, 6, tzinfo=PACIFIC) + timedelta(days=number, hours=hours)


def entry(lot, test="bending", values=None, *, count=5, at=None, purpose="routine", **more):
    """`values` are of the test's first measure. The rest is good."""
    measures = QaTest(test).measures
    pieces = [
        PieceEntry(
            {
                measure.value: Reading(
                    Decimal(str(value if measure == measures[0] else GOOD[measure])),
                    "%" if measure.dimension == "percent" else "psi",
                )
                for measure in measures
            }
        )
        for value in values or [GOOD[measures[0]]] * count
    ]
    when = {"tested_at": at or day(lot), "purpose": msr.Purpose(purpose)}
    return Entry(pieces=pieces, mode=test, lots=[str(lot)], **when, **more)


def as_csv(strengths):
    """`strengths` has each lot's MORs. Every other test of an LVL is good."""
    rows = ["lot,tested_at,mor,moe,uts,moisture,wood_failure"]
    for lot, values in strengths.items():
        for place, mor in enumerate(values):
            good = [mor, 2_080_000 + 10_000 * (place % 5), 4500 + 50 * (place % 5), 8, 90]
            rows.append(",".join(map(str, [lot, day(lot).isoformat(), *good])))
    return "\n".join(rows).encode()


class SclPlant:
    def __init__(self, cast, kind="LVL", *, approved=True, code="", **product):
        self.cast = cast
        self.product = certified(cast, kind, effective_on=OPENED, **product)
        line = create_line(cast.manager, self.product, code or kind.lower(), OPENED)
        self.pk, self.url = line.pk, line.get_absolute_url()
        if approved:
            plans.approve_plan(cast.inspector, line.plan_version())
        run_jobs()

    @property
    def line(self):
        return Line.objects.get(pk=self.pk)

    @property
    def plan(self):
        return plan_of(self.line.plan_version())

    def alerts(self, key=""):
        found = Alert.objects.filter(topic=self.line.topic, key__startswith=key)
        return list(found.order_by("pk"))

    def reschedule(self, test, **changes):
        """From now on."""
        plan, line = self.plan, self.line
        schedules = {**plan.schedules, QaTest(test): replace(plan.schedules[test], **changes)}
        after = line.plans.count()
        new = replace(plan, schedules=schedules)
        version = plans.propose_plan(self.cast.manager, line, new, "Why", after=after)
        plans.approve_plan(self.cast.inspector, version)
        run_jobs()

    def lots(self, *numbers, hours=8):
        made = [lots.LotEntry(str(n), day(n, 0), day(n, hours)) for n in numbers]
        return lots.record_lots(self.cast.operator, self.line, made)

    def test(self, *args, check=True, **more):
        sample = samples.record_sample(self.cast.operator, self.line, entry(*args, **more))
        if check:
            run_jobs()
        return sample

    def retest(self, lot, test="bending", values=None, *, count=10, at=None):
        return self.test(lot, test, values, count=count, at=at or day(lot, 12), purpose="retest")

    def made(self, *numbers, but=()):
        """Lots with a good sample in each test that they wait for, `but` those named."""
        made = self.lots(*numbers)
        gating = [test for test, each in self.plan.schedules.items() if each.gates]
        for number in numbers:
            for test in sorted(set(gating) - set(but)):
                self.test(number, test, check=False)
        run_jobs()
        return made

    def load(self, strengths):
        self.lots(*strengths)
        options = ReadOptions(decimal="point")
        imports.import_samples(self.cast.operator, self.line, as_csv(strengths), "a.csv", options)
        run_jobs()

    def void(self, sample):
        samples.void_sample(self.cast.operator, sample, "Wrong lot")
        run_jobs()

    def correct(self, sample, *args, **more):
        new = samples.correct_sample(self.cast.operator, sample, entry(*args, **more), "Misread")
        run_jobs()
        return new

    def dispose(self, outcome, *numbers):
        chosen = self.line.lots.filter(number__in=map(str, numbers))
        shipping.dispose(self.cast.operator, self.line, chosen, Disposition.Outcome(outcome), "Why")
        run_jobs()

    def ship(self, number, **more):
        lot = self.line.lots.get(number=str(number))
        shipping.record_shipment(self.cast.operator, lot, "Truck", **more)
        run_jobs()

    def clearances(self):
        line = self.line
        return clearances(line, list(line.lots.all()))

    def reasons(self):
        return [clearance.reason for clearance in self.clearances()]
