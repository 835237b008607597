from ingrade.standards._bounds import SLACK
from ingrade.standards.d245 import slope_limit, slope_ratio
from ingrade.standards.steps import Step


def limit_slope(slope: float | None, ratio: float, steps: list[Step]) -> tuple[float, float]:
    """The grade's slope of grain, by default the steepest that has `ratio`, and its own ratio."""
    run = slope_limit(ratio) if slope is None else slope
    own = slope_ratio(run)
    clause = "D3957 4.5.1.2" if run < 16 else "GTR-126 Appendix 2"
    steps.append(Step("Bending ratio of the slope of grain", clause, {"1 in": run}, own))
    return run, own


def below_the_table(ratio: float) -> list[str]:
    """A warning, where the ratio is under that of the steepest slope."""
    lowest = slope_ratio(4)
    caution = (
        f"The strength ratio is under {lowest}, the lowest that D3957 lists (4.5.1.2). Rounding "
        "can raise such small values by much: compare the unrounded ones."
    )
    return [caution] if ratio < lowest - SLACK else []
