"""A quantity's measurements, judged by the limits that were frozen for them."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from ingrade.audit.chain import sha256
from ingrade.standards import charts
from ingrade.standards.charts.capability import Capability
from qc.quantities.models import Limits, Quantity

CHARTED = 5000


class Period(NamedTuple):
    """Both ends are included, and None leaves one open."""

    first: datetime | None = None
    last: datetime | None = None


class Point(NamedTuple):
    pk: int
    at: datetime
    numbers: list[float]


def read_points(quantity: Quantity, period: Period) -> list[Point]:
    bounds = {"measured_at__gte": period.first, "measured_at__lte": period.last}
    found = quantity.measurements.current().filter(**{k: at for k, at in bounds.items() if at})
    return list(map(Point._make, found.values_list("pk", "measured_at", "numbers")))


def subgroups_of(quantity: Quantity, points: Sequence[Point]) -> charts.Subgroups:
    if quantity.is_counted:
        failures, pieces = ([int(point.numbers[side]) for point in points] for side in (0, 1))
        return charts.Subgroups.of_counts(failures, pieces)
    return charts.Subgroups.of(point.numbers for point in points)


def digest_of(points: Sequence[Point]) -> str:
    return sha256(",".join(str(point.pk) for point in points))


def limits_at(versions: Sequence[Limits], moment: datetime | None) -> Limits | None:
    """Later limits take over from the start of their baseline. The first cover all before too."""
    begun = [limits for limits in versions if moment is None or limits.first <= moment]
    return next(iter(begun[-1:] or versions), None)


@dataclass(frozen=True)
class Judged:
    """All that one set of limits judges, so that sums and runs never depend on the dates shown."""

    points: list[Point]
    limits: Limits | None
    chart: charts.Chart | None

    def places(self, period: Period) -> slice:
        times = [point.at for point in self.points]
        return slice(
            bisect_left(times, period.first) if period.first else 0,
            bisect_right(times, period.last) if period.last else len(times),
        )

    def broken_at(self, place: int) -> list[str]:
        return self.chart.broken_at(place) if self.chart else []

    @property
    def baseline_changed(self) -> bool:
        if self.limits is None:
            return False
        baseline = self.points[self.places(Period(self.limits.first, self.limits.last))]
        return digest_of(baseline) != self.limits.digest


def judge(quantity: Quantity, versions: Sequence[Limits], limits: Limits | None) -> Judged:
    """Limits that were replaced keep the measurements that they judged until then."""
    if limits is None:
        return Judged(read_points(quantity, Period()), None, None)
    successor = next((other for other in versions if other.number > limits.number), None)
    span = Period(
        limits.first if limits.number > 1 else None,
        max(successor.at, successor.first, limits.last) if successor else None,
    )
    points = read_points(quantity, span)
    chart = charts.control_chart(limits.design, limits.baseline, subgroups_of(quantity, points))
    return Judged(points, limits, chart)


def capability_of(quantity: Quantity, judged: Judged, places: slice) -> Capability | None:
    """None with no specification."""
    if quantity.lower is None and quantity.upper is None:
        return None
    between = (judged.limits or quantity).design.kind == charts.Kind.INDIVIDUALS
    data = subgroups_of(quantity, judged.points[places])
    return charts.capability(data, quantity.lower, quantity.upper, between=between)
