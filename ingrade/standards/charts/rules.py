"""The Western Electric and Nelson rules. A point breaks a rule when it completes the pattern."""

from enum import IntFlag

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.charts._numbers import Flags, Floats


class Rule(IntFlag):
    BEYOND_LIMITS = 1
    TWO_OF_THREE = 2
    FOUR_OF_FIVE = 4
    EIGHT_ON_ONE_SIDE = 8
    NINE_ON_ONE_SIDE = 16
    SIX_TRENDING = 32
    FOURTEEN_ALTERNATING = 64
    FIFTEEN_NEAR_CENTER = 128
    EIGHT_AWAY_FROM_CENTER = 256

    @property
    def descriptions(self) -> list[str]:
        return [_DESCRIPTIONS[rule] for rule in self]


_DESCRIPTIONS = {
    Rule.BEYOND_LIMITS: "Beyond a control limit",
    Rule.TWO_OF_THREE: "Two of three beyond 2 sigma on one side",
    Rule.FOUR_OF_FIVE: "Four of five beyond 1 sigma on one side",
    Rule.EIGHT_ON_ONE_SIDE: "Eight in a row on one side of the center",
    Rule.NINE_ON_ONE_SIDE: "Nine in a row on one side of the center",
    Rule.SIX_TRENDING: "Six in a row rising, or falling",
    Rule.FOURTEEN_ALTERNATING: "Fourteen in a row going up and down in turn",
    Rule.FIFTEEN_NEAR_CENTER: "Fifteen in a row within 1 sigma",
    Rule.EIGHT_AWAY_FROM_CENTER: "Eight in a row beyond 1 sigma, on both sides",
}

WESTERN_ELECTRIC = (
    Rule.BEYOND_LIMITS | Rule.TWO_OF_THREE | Rule.FOUR_OF_FIVE | Rule.EIGHT_ON_ONE_SIDE
)
NELSON = ~Rule.EIGHT_ON_ONE_SIDE


def settled(z: Floats) -> Floats:
    """Without the noise of floating point, which would put a value on a line to one side of it."""
    return np.round(z, 9)


def broken_rules(deviations: Floats, errors: Floats, sigmas: float = 3.0) -> NDArray[np.int64]:
    """Rule flags, from each point's distance to the center and its standard error.

    A gap neither ends a pattern nor adds to it.
    """
    present = ~np.isnan(deviations)
    flags = np.zeros(len(deviations), dtype=np.int64)
    z = settled(deviations[present] / errors[present])
    steps = settled(np.diff(deviations[present], prepend=np.nan) / errors[present])
    turns = steps * np.concatenate([[np.nan], steps[:-1]]) < 0
    above, below = _count(z > 1, 8), _count(z < -1, 8)
    found = [
        (Rule.BEYOND_LIMITS, np.abs(z) > sigmas),
        (Rule.FOURTEEN_ALTERNATING, _count(turns, 12) == 12),
        (Rule.FIFTEEN_NEAR_CENTER, _count(np.abs(z) <= 1, 15) == 15),
        (Rule.EIGHT_AWAY_FROM_CENTER, (above + below == 8) & (above > 0) & (below > 0)),
    ]
    for side in (1, -1):
        found += [
            (Rule.TWO_OF_THREE, (side * z > 2) & (_count(side * z > 2, 3) >= 2)),
            (Rule.FOUR_OF_FIVE, (side * z > 1) & (_count(side * z > 1, 5) >= 4)),
            (Rule.EIGHT_ON_ONE_SIDE, _count(side * z > 0, 8) == 8),
            (Rule.NINE_ON_ONE_SIDE, _count(side * z > 0, 9) == 9),
            (Rule.SIX_TRENDING, _count(side * steps > 0, 5) == 5),
        ]
    for rule, points in found:
        flags[present] |= points * int(rule)
    return flags


def _count(hits: Flags, window: int) -> NDArray[np.int64]:
    """How many of the last `window` points, up to each, are hits."""
    total = np.cumsum(np.concatenate([np.zeros(window, dtype=bool), hits]), dtype=np.int64)
    return total[window:] - total[:-window]
