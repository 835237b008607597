"""Bending test arrangements: apparent E from one to another (GTR-126 D.1), and beam formulas."""

from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.d1990._findings import Floats

TEST_SPAN_TO_DEPTH = 17.0
_E_OVER_G = 16


class Loading(StrEnum):
    """Where the load acts, and where the deflection is read."""

    THIRD_POINT = "third-point"  # read at the load points, as in the In-Grade program
    THIRD_POINT_MIDSPAN = "third-point-midspan"
    QUARTER_POINT = "quarter-point"
    QUARTER_POINT_MIDSPAN = "quarter-point-midspan"
    CENTER_POINT = "center-point"
    UNIFORM = "uniform"


# K of GTR-126 Table 1; then, for a total load P, the moment / P L and the deflection E I / P L³.
CONSTANTS = {
    Loading.THIRD_POINT: (1.080, 1 / 6, 5 / 324),
    Loading.THIRD_POINT_MIDSPAN: (0.939, 1 / 6, 23 / 1296),
    Loading.QUARTER_POINT: (1.200, 1 / 8, 1 / 96),
    Loading.QUARTER_POINT_MIDSPAN: (0.873, 1 / 8, 11 / 768),
    Loading.CENTER_POINT: (1.200, 1 / 4, 1 / 48),
    Loading.UNIFORM: (0.960, 1 / 8, 5 / 384),
}


def adjust_for_loading(
    moe: ArrayLike,
    loading: Loading = Loading.THIRD_POINT,
    span_to_depth: ArrayLike = TEST_SPAN_TO_DEPTH,
    *,
    to_loading: Loading = Loading.THIRD_POINT,
    to_span_to_depth: ArrayLike = TEST_SPAN_TO_DEPTH,
) -> Floats:
    """Apparent E under another arrangement, with E/G = 16. The default is the In-Grade test."""
    before = 1 + _E_OVER_G * CONSTANTS[loading][0] / np.square(span_to_depth)
    after = 1 + _E_OVER_G * CONSTANTS[to_loading][0] / np.square(to_span_to_depth)
    return np.asarray(np.asarray(moe, dtype=np.float64) * (before / after))


def mor_from_load(
    load: ArrayLike,
    thickness: ArrayLike,
    width: ArrayLike,
    span: ArrayLike,
    loading: Loading = Loading.THIRD_POINT,
) -> Floats:
    """The edgewise bending stress under a total load in pounds."""
    moment = CONSTANTS[loading][1] * np.multiply(load, span)
    return np.asarray(6 * moment / np.multiply(thickness, np.square(width)))


def moe_from_deflection(
    load: ArrayLike,
    deflection: ArrayLike,
    thickness: ArrayLike,
    width: ArrayLike,
    span: ArrayLike,
    loading: Loading = Loading.THIRD_POINT,
) -> Floats:
    """The edgewise apparent E, from a total load and the deflection that it caused."""
    inertia = np.multiply(thickness, np.power(width, 3.0)) / 12
    stiffness = np.divide(load, deflection)
    return np.asarray(CONSTANTS[loading][2] * stiffness * np.power(span, 3.0) / inertia)
