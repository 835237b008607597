"""Measurements with their verdicts, for tables and sentences."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from ingrade.standards.charts.capability import count_outside
from qc.quantities.history import Judged, judge, limits_at
from qc.quantities.models import Limits, Measurement, Quantity


@dataclass(frozen=True)
class Row:
    measurement: Measurement
    level: float  # the mean, or the share failing
    limits: Limits | None
    broken: list[str]
    outside: int  # values outside the specification

    @property
    def decimals(self) -> int:
        """A mean has one more than its values."""
        texts = self.measurement.entered
        most = max(len(text.split()[0].partition(".")[2]) for text in texts)
        is_converted = any(" " in text for text in texts)
        return min(8, most + (len(texts) > 1) + 3 * is_converted)

    @property
    def text(self) -> str:
        return f"{self.level:,.{self.decimals}f}"

    @property
    def tone(self) -> str:
        return "warn" if self.broken or self.outside else "good" if self.limits else "idle"


def rows_of(quantity: Quantity, judged: Judged, places: Sequence[int]) -> list[Row]:
    found = Measurement.objects.in_bulk([judged.points[place].pk for place in places])
    rows = []
    for place in places:
        pk, _, numbers = judged.points[place]
        level = numbers[0] / numbers[1] if quantity.is_counted else fmean(numbers)
        outside = count_outside(numbers, quantity.lower, quantity.upper)
        rows.append(Row(found[pk], level, judged.limits, judged.broken_at(place), outside))
    return rows


def row_of(
    measurement: Measurement, versions: Sequence[Limits], at_hand: Judged | None = None
) -> Row | None:
    """By the limits of its own time. None once it has been corrected or voided."""
    quantity, limits = measurement.quantity, limits_at(versions, measurement.measured_at)
    judged = at_hand if at_hand and at_hand.limits == limits else judge(quantity, versions, limits)
    places = [place for place, point in enumerate(judged.points) if point.pk == measurement.pk]
    return next(iter(rows_of(quantity, judged, places)), None)
