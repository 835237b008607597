"""Design values from small clear specimens, as the Wood Handbook and D3957 describe ASTM D245.

Strength ratios are fractions. Design values are keyed `fb`, `ft`, `fv`, `fc`, `fc_perp` and `e`.
"""

from ingrade.standards.d245.allowable import (
    DesignValue,
    Seasoning,
    depth_factor,
    design_values,
    quality_factor,
)
from ingrade.standards.d245.clear_wood import ClearWood, exclusion_limit
from ingrade.standards.d245.ratios import Place, knot_limit, knot_ratio, slope_limit, slope_ratio

__all__ = [
    "ClearWood",
    "DesignValue",
    "Place",
    "Seasoning",
    "depth_factor",
    "design_values",
    "exclusion_limit",
    "knot_limit",
    "knot_ratio",
    "quality_factor",
    "slope_limit",
    "slope_ratio",
]
