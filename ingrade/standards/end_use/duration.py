"""Duration of load, and the case that governs among several loads (Wood Handbook Table 6-8)."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from ingrade.standards._bounds import require_within
from ingrade.standards.errors import InputError

YEAR = 365.25 * 86_400
TREATED_CAP = 1.6
_UNITS = {
    "second": 1,
    "minute": 60,
    "hour": 3600,
    "day": 86_400,
    "week": 7 * 86_400,
    "month": YEAR / 12,
    "year": YEAR,
}
_TIME = re.compile(r"([0-9]{1,9}(?:\.[0-9]{1,9})?) ?([a-z]+?)s?")


def strength_curve(seconds: float) -> float:
    """Strength relative to that at ten years. It stands in for the Handbook's Figure 6-9 (ours)."""
    at_time, at_ten_years = (108.4 / math.pow(t, 0.04635) + 18.3 for t in (seconds, 10 * YEAR))
    return at_time / at_ten_years


@dataclass(frozen=True)
class Duration:
    """How long a load acts in all, and the factor on stresses."""

    name: str
    seconds: float
    factor: float
    from_curve: bool = False

    @classmethod
    def of(cls, seconds: float, name: str = "") -> Self:
        """From the curve, within the usual 0.9 to 2. Its reciprocal is rounded, as in Table 6-8."""
        require_within(seconds / YEAR, 0, 1000, "A load's duration", "years", field="duration")
        if seconds <= 0:
            raise InputError("A load's duration must be above zero.", field="duration")
        factor = min(2.0, max(0.9, 1 / round(1 / strength_curve(seconds), 2)))
        return cls(name or f"{seconds:g} seconds", seconds, factor, from_curve=True)

    def factor_for(self, *, treated: bool) -> float:
        return min(self.factor, TREATED_CAP) if treated else self.factor


DURATIONS = {
    duration.name: duration
    for duration in (
        Duration("permanent", math.inf, 0.9),
        Duration("ten years", 10 * YEAR, 1.0),
        Duration("two months", YEAR / 6, 1.15),
        Duration("seven days", 7 * 86_400, 1.25),
        Duration("ten minutes", 600, 1.6),
        Duration("impact", 1, 2.0),
    )
}


def parse_duration(text: str) -> Duration:
    """A usual step by its name, or any time such as `1 year`. A step's own time gives the step."""
    words = " ".join(text.lower().replace("-", " ").split())
    if words in DURATIONS:
        return DURATIONS[words]
    match = _TIME.fullmatch(" ".join(text.lower().split()))
    if not match or match[2] not in _UNITS:
        raise InputError(
            f"The duration {text!r} is unknown. Give a time such as 1 year or 3 days, or one of: "
            f"{', '.join(DURATIONS)}.",
            field="duration",
        )
    seconds = float(match[1]) * _UNITS[match[2]]
    usual = (step for step in DURATIONS.values() if math.isclose(step.seconds, seconds))
    return next(usual, None) or Duration.of(seconds, words)


@dataclass(frozen=True)
class Load:
    """`size` is in any unit, the same for every load."""

    size: float
    duration: Duration


@dataclass(frozen=True)
class LoadCase:
    """Every load that lasts at least `duration`. `equivalent` is their total as a ten-year load."""

    duration: Duration
    total: float
    factor: float
    equivalent: float
    governs: bool


def load_cases(loads: Sequence[Load], *, treated: bool = False) -> tuple[LoadCase, ...]:
    """Shortest first. All the loads are taken to act together, in the same direction."""
    if not loads or not all(0 < load.size < 1e12 for load in loads):
        raise InputError("Each load must be above zero.", field="loads")
    cases = []
    for duration in sorted({load.duration for load in loads}, key=lambda d: (d.seconds, d.name)):
        total = sum(load.size for load in loads if load.duration.seconds >= duration.seconds)
        factor = duration.factor_for(treated=treated)
        cases.append((duration, total, factor, total / factor))
    worst = max(reversed(cases), key=lambda case: case[3])
    return tuple(LoadCase(*case, governs=case is worst) for case in cases)
