"""The volume effect from tests of several sizes (A1.2.4 to A1.4.6)."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from ingrade.standards.d5456._numbers import (
    at_least,
    require_positive,
    results_of,
    round_down,
    round_up,
)
from ingrade.standards.d5456.checks import Check, check, count
from ingrade.standards.d5456.names import Property
from ingrade.standards.d5456.series import Method, Series, pooled
from ingrade.standards.errors import InputError
from ingrade.standards.statistics import fit_weibull
from ingrade.standards.statistics._arrays import Floats
from ingrade.standards.steps import Step

LEAST_AT_BASE = 78
TOLERANCE = 1.05
TENSION_CHECK_LENGTH = 240.0
_LEAST_EXPONENT = 0.01


@dataclass(frozen=True)
class VolumeEffect:
    """The exponents are 2/m for bending and 1/m for tension. `excess` is how far the empirical
    curve lies above the theoretical one at `check_size`, and `clause` the branch that applied."""

    base_size: float
    means: tuple[tuple[float, float], ...]  # each size, with its mean strength
    empirical: float
    theoretical: float
    check_size: float
    excess: float
    clause: str
    exponent: float
    m: float
    steps: tuple[Step, ...]

    def mean_at(self, size: float, exponent: float) -> float:
        """The curve of Eq A1.10 or A1.11."""
        return dict(self.means)[self.base_size] * math.pow(self.base_size / size, exponent)


def volume_effect(
    name: Property, strengths: Mapping[float, ArrayLike], base_size: float
) -> VolumeEffect:
    """`strengths` has the results at each depth or length, the base among them."""
    if not name.sized_by:
        raise InputError(f"{name.label} has no volume factor.")
    for size in strengths:
        require_positive(size=size)
    groups = {
        size: found for size in sorted(strengths) if len(found := results_of(strengths[size]))
    }
    fit = fit_weibull(groups[base_size]) if base_size in groups else None
    if fit is None or len(groups) < 2:
        raise InputError("This needs results that vary at the base size, and another size.")
    power = 2 if name.sized_by == "depth" else 1
    means = {size: float(found.mean()) for size, found in groups.items()}
    points = [
        (math.log10(base_size / z), math.log10(f / means[base_size])) for z, f in means.items()
    ]
    sum_xy, sum_xx = sum(x * y for x, y in points), sum(x * x for x, _ in points)
    empirical, theoretical = sum_xy / sum_xx, power / fit.shape

    at = max(4 * base_size, 20.0) if power == 2 else TENSION_CHECK_LENGTH
    above = math.pow(base_size / at, empirical - theoretical)
    chosen, clause, why = empirical, "A1.4.5.1", "the theoretical curve is the higher, so q stands"
    if empirical < theoretical and at_least(TOLERANCE, above):
        clause, why = "A1.4.5.2", "the empirical curve is within 5 % of it, so q stands"
    elif empirical < theoretical:
        chosen = theoretical - math.log(TOLERANCE) / math.log(at / base_size)
        clause, why = "A1.4.5.3", "the exponent whose curve is just 5 % above the theoretical"
    exponent = max(round(round_down(chosen + 0.005, 0.01), 2), _LEAST_EXPONENT)

    sums = {"Σxy": sum_xy, "Σx²": sum_xx}
    weibull = {"n": fit.n, "Weibull shape": fit.shape}
    compared = {"at (in.)": at, "empirical / theoretical": above}
    rounding = f"to two decimals; InGrade takes at least {_LEAST_EXPONENT}"
    steps = (
        Step("Empirical exponent q", "D5456 A1.4.2", sums, empirical, formula="Σxy / Σx²"),
        Step(
            "Theoretical exponent Q", "D5456 A1.4.3", weibull, theoretical, "", f"{power} / shape"
        ),
        Step("Accepted exponent", f"D5456 {clause}", compared, chosen, formula=why),
        Step("Final exponent", "D5456 A1.4.6", {"m": power / exponent}, exponent, "", rounding),
    )
    figures = (empirical, theoretical, at, above - 1, clause, exponent, power / exponent)
    return VolumeEffect(base_size, tuple(means.items()), *figures, steps)


def by_size(series: Sequence[Series]) -> dict[float, Floats]:
    groups = defaultdict(list)
    for each in series:
        groups[round(each.size or 0, 2)].append(each)
    return {size: pooled(groups[size], series[0].method.columns[0]) for size in sorted(groups)}


def pieces_at(method: Method, base: float, size: float) -> int:
    """The least sample at a depth (A1.2.5) or length (A1.3.5)."""
    if size <= base:
        return LEAST_AT_BASE if size == base else 30
    if method == Method.BENDING:
        return max(round_up(50 * base / size), 5)
    return max(round_up(50 * math.sqrt(base / size)), 20)


def sampling_checks(series: Sequence[Series], base: float) -> Iterator[Check]:
    method, groups = series[0].method, by_size(series)
    bending = method == Method.BENDING
    clause, sizes = ("A1.2.4", "depths") if bending else ("A1.3.4", "lengths")
    yield check("Number of sizes", clause, len(groups) >= 4, f"{len(groups)} {sizes}, against 4.")
    if bending:
        spans = [(s.length or 0, s.size or 0) for s in series]
        volumes, ratios = [a * b for a, b in spans], [a / b for a, b in spans]
        spread = max(volumes) / min(volumes)
        detail = f"The largest length × depth is {spread:.2f} times the smallest, against 20."
        yield check("Range of sizes", clause, at_least(spread, 20), detail)
        detail = f"From {min(ratios):.2f} to {max(ratios):.2f}. InGrade allows 2 % between them."
        yield check("One span to depth", clause, at_least(1.02 * min(ratios), max(ratios)), detail)
    else:
        short, long = min(groups), max(groups)
        detail = f"From {short:g} to {long:g} in., against at least 24 in. and five times that."
        yield check("Range of sizes", clause, short >= 24 and at_least(long, 5 * short), detail)
    for size, found in groups.items():
        source = "6.2.3" if size == base else "A1.2.5" if bending else "A1.3.5"
        yield count(f"Sample at {size:g} in.", source, len(found), pieces_at(method, base, size))


def agreement_check(tension: VolumeEffect, expected_m: float) -> Check:
    """A1.3.2 gives no tolerance, so this borrows that of A1.4.5.2."""
    above = math.pow(tension.base_size / TENSION_CHECK_LENGTH, tension.exponent - 1 / expected_m)
    detail = (
        f"Bending and the two COVs predict an exponent of {1 / expected_m:.3f}, against "
        f"{tension.exponent:.2f}. At 20 ft KL differs by {100 * (above - 1):+.1f} %; "
        "InGrade allows +5 %."
    )
    return check("Agreement with bending", "A1.3.2", at_least(TOLERANCE, above), detail)
