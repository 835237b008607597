"""The grade quality index: its checks and its adjustment (D1990 8.2 and 8.3.1)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.d1990._findings import Findings, listed
from ingrade.standards.d1990.names import Grade
from ingrade.standards.statistics import percentile
from ingrade.standards.steps import Diagnostic, Step

# The least bending strength ratio of each grade, as the grade model has them (GTR-126 D.13.1).
ASSIGNED = dict(zip(Grade, (65, 55, 45, 26, 26, 34, 19, 9), strict=True))


class GqiMethod(StrEnum):
    """D1990-19's factor, or one of the four older ones of GTR-126 C.1."""

    D1990 = "d1990"
    GTR_1 = "gtr-1"
    GTR_2 = "gtr-2"
    GTR_3 = "gtr-3"
    GTR_4 = "gtr-4"


@dataclass(frozen=True)
class GradeQuality:
    """For each cell of one grade: its GQI, or None with no ratios, and the factor on its values."""

    observed: Mapping[str, float | None]
    factors: Mapping[str, float]
    steps: tuple[Step, ...]
    diagnostics: tuple[Diagnostic, ...]


def check_grade_quality(
    grade: Grade, ratios: Mapping[str, ArrayLike], method: GqiMethod = GqiMethod.D1990
) -> GradeQuality:
    """Check the cells of one grade, each given by a name and its pieces' strength ratios."""
    found, assigned = Findings(), ASSIGNED[grade]
    observed = {}
    for cell, given in ratios.items():
        array = np.asarray(given, dtype=np.float64)
        array = array[array < 100]
        if point := percentile(array):
            exact = Fraction(f"{point.at_least:.9f}")
            older = method != GqiMethod.D1990  # GTR-126 D.2 rounds up to a whole number
            observed[cell] = Fraction(math.ceil(exact)) if older else round(exact, 1)
            inputs = {"ratios under 100": len(array), "5th percentile": point.at_least}
            clause = "GTR-126 D.2" if older else "D1990 8.2.3"
            found.steps.append(Step(f"GQI of {cell}", clause, inputs, float(observed[cell]), "%"))
    if unknown := [cell for cell in ratios if cell not in observed]:
        reason = (
            f"No failure code gives a strength ratio under 100 in {listed(unknown)}, so no GQI."
        )
        found.skip("gqi", "D1990 8.2", reason)
    factors = dict.fromkeys(ratios, 1.0)
    if observed:
        average = sum(observed.values()) / len(observed)
        allowed = 7 if method == GqiMethod.D1990 and average <= assigned + 5 else 5
        over = {cell: gqi for cell, gqi in observed.items() if gqi > assigned + allowed}
        for cell, gqi in over.items():
            factors[cell], step = _factor(cell, assigned, float(gqi), method)
            found.steps.append(step)
        state = f"{grade} has an assigned GQI of {assigned} and averages {float(average):.2f}."
        reduced = listed(
            [f"{cell} ({float(gqi):.1f}) by {factors[cell]:.3f}" for cell, gqi in over.items()], 12
        )
        fault = (
            f"{state} For being more than {allowed} points over, values are multiplied: {reduced}."
        )
        clause = "D1990 8.3.1.1" if method == GqiMethod.D1990 else "GTR-126 C.1"
        found.check("gqi", clause, fault if over else "", state)
    return GradeQuality(
        {cell: float(observed[cell]) if cell in observed else None for cell in ratios},
        factors,
        tuple(found.steps),
        tuple(found.diagnostics),
    )


def _factor(cell: str, assigned: int, gqi: float, method: GqiMethod) -> tuple[float, Step]:
    target = assigned if method in (GqiMethod.GTR_1, GqiMethod.GTR_3) else assigned + 5
    if method in (GqiMethod.GTR_3, GqiMethod.GTR_4):
        factor, formula = 1 - (gqi - target) / target, f"1 - (observed - {target}) / {target}"
    else:
        factor, formula = target / gqi, f"{target} / observed"
    clause = "D1990 8.3.1.2" if method == GqiMethod.D1990 else "GTR-126 C.1"
    inputs = {"assigned": assigned, "observed": gqi}
    return factor, Step(f"GQI factor of {cell}", clause, inputs, factor, formula=formula)
