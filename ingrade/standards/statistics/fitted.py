"""What the fitted distributions expect in a histogram's classes (D1990 5.2)."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from ingrade.standards.statistics.summary import Summary


def expected_counts(summary: Summary, edges: Sequence[float]) -> dict[str, list[float]]:
    """For each of `normal`, `lognormal` and `weibull` that could be fitted."""
    below: dict[str, Callable[[float], float]] = {}
    if (normal := summary.normal) and normal.sd > 0:
        below["normal"] = lambda x: _phi((x - normal.mean) / normal.sd)
    if (logs := summary.lognormal) and logs.sd > 0:
        below["lognormal"] = lambda x: _phi((math.log(x) - logs.mean) / logs.sd) if x > 0 else 0
    if fit := summary.weibull:
        below["weibull"] = lambda x: _weibull(fit.shape * math.log(x / fit.scale)) if x > 0 else 0
    return {
        kind: [summary.n * (high - low) for low, high in pairwise(map(share, edges))]
        for kind, share in below.items()
    }


def _phi(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2


def _weibull(log_hazard: float) -> float:
    return -math.expm1(-math.exp(min(log_hazard, 50)))  # a tight cell's power would overflow
