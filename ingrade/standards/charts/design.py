"""Which chart to draw, and its constants."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any, Self

from ingrade.standards.charts._numbers import require
from ingrade.standards.charts.rules import WESTERN_ELECTRIC, Rule


class Kind(StrEnum):
    MEAN_RANGE = "mean_range"
    MEAN_SD = "mean_sd"
    INDIVIDUALS = "individuals"  # a subgroup of several values is charted by its mean
    P = "p"
    CUSUM = "cusum"
    EWMA = "ewma"


@dataclass(frozen=True)
class Design:
    """`rules` apply to means, individuals and shares. A point beyond a limit is always flagged."""

    kind: Kind
    rules: Rule = WESTERN_ELECTRIC
    sigmas: float = 3.0
    k: float = 0.5  # a CUSUM's allowance, limit and head start, in standard errors
    h: float = 5.0
    head_start: float = 0.0
    weight: float = 0.2  # an EWMA's weight on the newest point

    def __post_init__(self) -> None:
        require(self.kind in tuple(Kind), "kind", f"There is no chart called {self.kind!r}.")
        require(0 < self.sigmas <= 6, "sigmas", "The limits must be over 0 and at most 6 sigma.")
        require(0 <= self.k < math.inf, "k", "The allowance k must be zero or more.")
        require(0 < self.h < math.inf, "h", "The limit h must be greater than zero.")
        under_limit = "The head start must be zero or more, and under the limit h."
        require(0 <= self.head_start < self.h, "head_start", under_limit)
        require(0 < self.weight <= 1, "weight", "The weight must be over 0 and at most 1.")

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        return cls(**{**stored, "kind": Kind(stored["kind"]), "rules": Rule(stored["rules"])})
