import math

from ingrade.standards import d5456
from ingrade.standards.statistics import pieces_for_rank
from tests.validation import Row

TITLE = "ASTM D5456-13a"


def _least_accepted():
    """The first sample size that gives a characteristic strength."""
    for n in range(1, 100):
        if d5456.characteristic_value(d5456.Property.BENDING, range(8000, 8000 + n)).enough:
            return n
    return math.nan


def rows():
    factors = [
        d5456.Property(name).factor for name in ("e", "fb", "ft", "fc", "fv_lx", "fc_perp_lx")
    ]
    what = "Factors for E, Fb, Ft, Fc, block shear and Fc perpendicular"
    yield Row("Table 1", what, "1.00 2.10 2.10 1.90 3.15 1.67", factors)
    yield Row("6.2.3", "Least sample for a tolerance limit", "53", [_least_accepted()])
    what = "Its two sample sizes, as the least for ranks 2 and 3"
    yield Row("6.2.3", what, "53 78", [pieces_for_rank(2), pieces_for_rank(3)])
    yield Row(
        "Note A1.1", "m at a COV of 0.15", "8", [d5456.single_size_m(d5456.Property.BENDING, 0.15)]
    )
    exponent = math.log2(d5456.depth_factor(7, 3.5, 8))
    yield Row("Note A1.1", "Kd's exponent at that m", "0.25", [exponent])
