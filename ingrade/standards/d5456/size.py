"""Volume factors (7.4.1), and their parameter m from tests of one size (A1.2.3, A1.3.3)."""

import math

from ingrade.standards.d5456._numbers import at_least, require_positive
from ingrade.standards.d5456.names import Property

DEFAULT_M = 8.0
COV_THRESHOLD = 0.15


def depth_factor(unit_depth: float, depth: float, m: float) -> float:
    """Kd of Eq 3."""
    require_positive(unit_depth=unit_depth, depth=depth, m=m)
    return math.pow(unit_depth / depth, 2 / m)


def length_factor(unit_length: float, length: float, m: float) -> float:
    """KL of Eq 4."""
    require_positive(unit_length=unit_length, length=length, m=m)
    return math.pow(unit_length / length, 1 / m)


def volume_factor(name: Property, base: float, size: float, m: float) -> float:
    return (depth_factor if name.sized_by == "depth" else length_factor)(base, size, m)


def single_size_m(name: Property, cov: float) -> float:
    """Eq A1.1. At a COV of exactly 0.15 bending uses the formula, and tension still takes 8."""
    if name.sized_by == "depth":
        return math.pow(cov, -1.08) if at_least(cov, COV_THRESHOLD) else DEFAULT_M
    return DEFAULT_M if at_least(COV_THRESHOLD, cov) else math.pow(cov, -1.08)
