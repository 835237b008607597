import numpy as np

from ingrade.standards.d1990 import (
    METER_SPECIES,
    CellTail,
    Grade,
    adjust_for_size,
    check_cells,
    design_value,
)
from ingrade.standards.statistics import percentile
from tests.validation import Row

TITLE = "FPL-GTR-126: figures in its text"


def rows():
    spruces = ("Sitka", "Western white", "Eastern white", "Black", "Red")
    average = np.mean([METER_SPECIES[f"{name} spruce"] for name in spruces], axis=0)
    yield Row("D.4", "Meter coefficients, average of five spruces", "0.7852 0.0386", average)
    first, second = check_cells("mor", 2988, [CellTail("2x4", 60, 3917, 4107)])
    yield Row(
        "D.11",
        "2x4 by the size model, after 9.3, after 12.6",
        "4172 2941 2877",
        [first.cells["2x4"].before, first.after, second.after],
    )
    factor = float(adjust_for_size("mor", 1, 11.25, 240, to_width=3.5))
    yield Row("D.14", "From 2x12 at 240 in. to 2x4 at 144 in.", "1.507", [factor])
    characteristic = float(adjust_for_size("mor", 4872, 11.25, 240))
    for size, printed in (("2x12", "2320 2300"), ("2x4", "3496 3500")):
        fb = design_value("mor", characteristic, Grade.SS, size)
        yield Row("D.14", f"Fb of a {size}: unrounded, rounded", printed, [fb.unrounded, fb.value])
    values = [1] * 18 + [2.841, 2.961] + [9] * 361
    yield Row("E.5", "Interpolating at rank 19.10", "2.853", [percentile(values).value])
