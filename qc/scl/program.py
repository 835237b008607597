"""What a line's plans ask of each lot."""

from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

from derivation.scl.models import Product
from ingrade.standards.d5456.control import Frequency, Plan, QaTest
from qc.checks.history import Plans
from qc.models import Decision, Line, Lot, PlanVersion
from qc.sampling import zone_on

Window = tuple[datetime, datetime]


def product_of(line: Line) -> Product:
    assert line.scl_product, "only an SCL line has a product"
    return line.scl_product


def plan_of(version: PlanVersion) -> Plan:
    kept: dict[str, Any] = vars(version)
    if "scl_plan" not in kept:
        kept["scl_plan"] = Plan.from_json(version.constants)
    plan: Plan = kept["scl_plan"]
    return plan


def opened_at(line: Line) -> datetime:
    return line.decisions.get(kind=Decision.Kind.OPENING).at


def start_of(line: Line, day: date) -> datetime:
    return datetime.combine(day, time(), zone_on(line.plant, day))


class Program:
    """A lot owes the tests of the plan that was in force when its production started."""

    def __init__(self, line: Line) -> None:
        self.line, self.plans = line, Plans(line)
        self.changes = list(product_of(line).process_changes.all())

    @cached_property
    def tests(self) -> list[QaTest]:
        return plan_of(self.plans.versions[0]).tests

    @cached_property
    def _beginnings(self) -> list[datetime]:
        """A change counts from its report, since nobody can sample the past more often."""
        since = product_of(self.line).new_from()
        return [*([start_of(self.line, since)] if since else []), *(c.at for c in self.changes)]

    def plan_at(self, moment: datetime) -> Plan:
        return plan_of(self.plans.at(moment))

    def new_until(self, moment: datetime) -> datetime | None:
        """If the plant is new or revised at this moment, until when (10.1.2.1)."""
        length = timedelta(days=self.plan_at(moment).increased_days)
        ends = (begins + length for begins in self._beginnings if begins <= moment)
        return max((end for end in ends if moment < end), default=None)

    def frequency(self, test: QaTest, started: datetime) -> Frequency:
        return self.plan_at(started).frequency(test, is_new=self.new_until(started) is not None)

    def window(self, test: QaTest, lot: Lot) -> Window | None:
        """The lots that started in this time can be sampled for this one. None: only itself."""
        plant = self.line.plant
        local = lot.started_at.astimezone(zone_on(plant, plant.day_of(lot.started_at)))
        return self.frequency(test, lot.started_at).period(local)

    def reached(self, test: QaTest, source: Lot) -> list[Lot]:
        """The lots that a sample cut from `source` stands for, to pass or to fail them."""
        at, reach = source.started_at, self.reach(test)
        near = self.line.lots.filter(started_at__range=(at - reach, at + reach))
        windows = ((lot, self.window(test, lot)) for lot in near.exclude(pk=source.pk))
        return [source, *(lot for lot, w in windows if w and w[0] <= at < w[1])]

    def reach(self, test: QaTest) -> timedelta:
        """No sample stands for a lot that started further than this from its own."""
        hours = max(plan_of(v).schedules[test].usual.hours or 0 for v in self.plans.versions)
        return timedelta(hours=hours + 2 if hours else 0)  # a change of the clocks adds one
