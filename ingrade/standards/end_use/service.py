"""The conditions that a member will meet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from ingrade.standards._bounds import SLACK, require_within
from ingrade.standards.end_use.duration import Duration, Load
from ingrade.standards.errors import InputError

WET_ABOVE = 19


class Incising(StrEnum):
    US = "us"
    US_1999 = "us-1999"  # as the Handbook prints it
    CANADA = "canada"


@dataclass(frozen=True, kw_only=True)
class Service:
    """`size` is nominal, for dimension lumber; `depth` and `length` are SCL's, in inches.

    `temperature` is sustained, in °F. `moisture` in percent gives the section in service, and
    over 19 means wet. Give a `duration` or several `loads`; with neither it is ten years.
    `treated` means a waterborne preservative, which incising implies. LRFD values are given
    with a `time_effect`, the factor of the load combination.
    """

    size: str | None = None
    depth: float | None = None
    length: float | None = None
    wet: bool = False
    moisture: float | None = None
    species: str = ""
    temperature: float | None = None
    duration: Duration | None = None
    loads: Sequence[Load] = ()
    treated: bool = False
    incising: Incising | None = None
    repetitive: bool = False
    time_effect: float | None = None

    def __post_init__(self) -> None:
        for name, what, low, high, unit in (
            ("depth", "The depth", 0.5, 120, "in."),
            ("length", "The length", 1, 1200, "in."),
            ("moisture", "The moisture content", 1, 200, "%"),
            ("time_effect", "The time effect factor", 0.6, 1.25, ""),
        ):
            if (value := getattr(self, name)) is not None:
                require_within(value, low, high, what, unit, field=name)
        if self.temperature is not None and not -math.inf < self.temperature <= 150 + SLACK:
            raise InputError(
                f"There is no factor for {self.temperature:g} °F: over 150 °F (65 °C), heat can "
                "weaken wood for good (Wood Handbook Table 6-9).",
                field="temperature",
            )
        if self.temperature is not None:
            require_within(
                self.temperature, -100, 150, "The temperature", "°F", field="temperature"
            )
        if self.duration and self.loads:
            raise InputError("Give one duration or several loads, not both.", field="loads")

    @property
    def is_wet(self) -> bool:
        return self.wet or (self.moisture or 0) > WET_ABOVE

    @property
    def is_treated(self) -> bool:
        return self.treated or self.incising is not None
