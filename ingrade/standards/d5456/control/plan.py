"""A quality assurance plan: how often each test is made, and the limits that judge it."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any, Self

from ingrade.standards.d5456 import ProductType
from ingrade.standards.d5456.control.program import (
    ALWAYS_GATE,
    DESIGN_VALUES,
    DURABILITY,
    LEAST_RETENTION,
    Measure,
    QaTest,
    program_of,
)
from ingrade.standards.errors import InputError

MOST_PIECES = 200
MOST_HOURS = 366 * 24
# A Monday, so that a period of 168 hours is a calendar week.
_FIRST_PERIOD = datetime(2024, 1, 1)  # noqa: DTZ001 (the plant's wall clock)


@dataclass(frozen=True)
class Frequency:
    pieces: int
    hours: int | None = None  # None: from every lot

    def pieces_for(self, length: timedelta) -> int:
        """A lot that took longer than one period owes a sample for each period's worth."""
        periods = math.ceil(length / timedelta(hours=self.hours)) if self.hours else 1
        return self.pieces * max(1, periods)

    def period(self, started: datetime) -> tuple[datetime, datetime] | None:
        """The period in which a lot started, on the same wall clock as `started`."""
        if self.hours is None:
            return None
        length, first = timedelta(hours=self.hours), _FIRST_PERIOD.replace(tzinfo=started.tzinfo)
        starts = first + (started - first) // length * length
        return starts, starts + length


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """`increased` is the frequency of a new or revised plant (10.1.2.1)."""

    usual: Frequency
    increased: Frequency
    retest_pieces: int
    gates: bool  # whether a lot waits for the result


@dataclass(frozen=True, kw_only=True)
class Limits:
    """For adjusted results, in psi or percent. A value on a limit passes.

    `ratio` and `level` come from the certified values: the matched sets' ratio (10.4.2.5), and
    the design value times its factor at the specimen's size.
    """

    ratio: Decimal = Decimal(1)
    level: Decimal | None = None
    least_piece: Decimal | None = None
    least_mean: Decimal | None = None
    most_mean: Decimal | None = None
    # Of a piece. With these two, a CUSUM watches for a fall in the mean.
    target: Decimal | None = None
    sd: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class Plan:
    product_type: ProductType
    values_version: int  # of the certified values that its levels rest on
    schedules: Mapping[QaTest, Schedule]
    limits: Mapping[Measure, Limits]
    increased_days: int = 90  # how long a plant counts as new or revised
    cusum_k: Decimal = Decimal("0.5")  # both in standard errors
    cusum_h: Decimal = Decimal(4)

    def __post_init__(self) -> None:
        program = program_of(self.product_type)
        measures = {measure for test in program for measure in test.measures}
        if set(self.schedules) != set(program) or set(self.limits) != measures:
            raise InputError(f"A plan for {self.product_type} has the tests {', '.join(program)}.")
        _require(1 <= self.increased_days <= 730, "increased_days", "Give 1 to 730 days.")
        _require(0 <= self.cusum_k <= 3, "cusum_k", "Give 0 to 3 standard errors.")
        _require(0 < self.cusum_h <= 20, "cusum_h", "Give more than 0, and at most 20.")
        for test, schedule in self.schedules.items():
            _check_schedule(test, schedule)
        for measure, limits in self.limits.items():
            _check_limits(measure, limits)

    @property
    def tests(self) -> list[QaTest]:
        return program_of(self.product_type)

    def frequency(self, test: QaTest, *, is_new: bool) -> Frequency:
        return self.schedules[test].increased if is_new else self.schedules[test].usual

    def as_json(self) -> dict[str, Any]:
        """Decimals are text, so that no database rewrites them."""
        return {
            "product_type": self.product_type.value,
            "values_version": self.values_version,
            "increased_days": self.increased_days,
            "cusum_k": f"{self.cusum_k:f}",
            "cusum_h": f"{self.cusum_h:f}",
            "schedules": {test.value: asdict(each) for test, each in self.schedules.items()},
            "limits": {
                measure.value: {name: f"{v:f}" for name, v in vars(each).items() if v is not None}
                for measure, each in self.limits.items()
            },
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(
            product_type=ProductType(data["product_type"]),
            values_version=data["values_version"],
            increased_days=data["increased_days"],
            cusum_k=Decimal(data["cusum_k"]),
            cusum_h=Decimal(data["cusum_h"]),
            schedules={
                QaTest(test): Schedule(
                    **each | {name: Frequency(**each[name]) for name in ("usual", "increased")}
                )
                for test, each in data["schedules"].items()
            },
            limits={
                Measure(measure): Limits(**{name: Decimal(text) for name, text in each.items()})
                for measure, each in data["limits"].items()
            },
        )


def _require(is_met: bool, field: str, cause: str) -> None:
    if not is_met:
        raise InputError(cause, field=field)


def _check_schedule(test: QaTest, schedule: Schedule) -> None:
    usual, increased = schedule.usual, schedule.increased
    for name, each in ((f"{test}_usual", usual), (f"{test}_increased", increased)):
        _require(1 <= each.pieces <= MOST_PIECES, f"{name}_pieces", f"Give 1 to {MOST_PIECES}.")
        hours = f"Give 1 to {MOST_HOURS:,} hours, or nothing for every lot."
        _require(each.hours is None or 1 <= each.hours <= MOST_HOURS, f"{name}_hours", hours)
    _require(
        increased != usual
        and increased.pieces >= usual.pieces
        and (increased.hours or 0) <= (usual.hours or 0),
        f"{test}_increased_pieces",
        "A new or revised plant must test more pieces or more often, and never less (10.1.2.1).",
    )
    _require(
        usual.pieces <= schedule.retest_pieces <= MOST_PIECES,
        f"{test}_retest_pieces",
        f"A re-examination takes at least a routine sample's pieces, and at most {MOST_PIECES}.",
    )
    gate = "This test must be evaluated before a lot ships (10.5.1)."
    _require(schedule.gates or test not in ALWAYS_GATE, f"{test}_gates", gate)


def _check_limits(measure: Measure, limits: Limits) -> None:
    for name, value in vars(limits).items():
        is_fit = value is None or (value.is_finite() and value > 0)
        _require(is_fit, f"{measure}_{name}", "Give a value above zero, or nothing.")
    piece, least, most = limits.least_piece, limits.least_mean, limits.most_mean
    pair = "A CUSUM needs both a target and a standard deviation."
    _require((limits.target is None) == (limits.sd is None), f"{measure}_sd", pair)
    _require(any((piece, least, most)), f"{measure}_least_mean", "Give at least one limit.")
    order = "The highest mean must be above the lowest."
    _require(not (least and most) or (least or 0) < (most or 0), f"{measure}_most_mean", order)
    if measure in DURABILITY:
        retention = f"The mean retention must be at least {LEAST_RETENTION} % (6.8)."
        _require((least or 0) >= LEAST_RETENTION, f"{measure}_least_mean", retention)
    if measure in DESIGN_VALUES:
        level = limits.level or 0
        _require(level > 0, f"{measure}_level", "The control level is missing.")
        under = f"The design value needs at least {level:,f} psi here (10.5.1)."
        _require((limits.target or 0) >= level, f"{measure}_target", under)
        if measure == Measure.MOE:
            _require(piece is None, "moe_least_piece", "E is judged on means only.")
        else:
            _require((piece or 0) >= level, f"{measure}_least_piece", under)
