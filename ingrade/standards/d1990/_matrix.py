"""What the sampling matrix supports, and whether it is representative (D1990 section 7)."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from ingrade.standards.d1990._findings import Findings, listed
from ingrade.standards.d1990.allowable import LIGHT_FRAMING
from ingrade.standards.d1990.names import Grade, by_width, dressed_width
from ingrade.standards.d1990.pieces import Columns, Rows
from ingrade.standards.statistics import pieces_for_rank

Sizes = tuple[str, ...] | None  # None is every size

_IN_GRADE_CELL = 360
_FEWEST_REGIONS = 3
_MOST_FROM_A_MILL = 20


def supported_sizes(counts: Mapping[str, int]) -> Sizes:
    """All sizes, given three widths at most 4 in. apart (7.3); otherwise those tested.

    A cell too small for a tolerance limit doesn't count where there are others.
    """
    fewest = pieces_for_rank(1)
    sizes = [size for size, n in counts.items() if n >= fewest]
    widths = sorted({dressed_width(size) for size in sizes})
    if len(widths) >= 3 and all(wide - narrow <= 4 for narrow, wide in pairwise(widths)):
        return None
    return tuple(sorted(sizes or counts, key=by_width))


def is_made_in(grade: Grade, size: str) -> bool:
    """Whether the grade's values go to this size without tests of its own.

    Utility is kept to its published width: narrower pieces of it are given far lower values.
    """
    width = dressed_width(size)
    if grade == Grade.UTILITY:
        return width == 3.5
    return width <= 3.5 if grade in LIGHT_FRAMING else width <= 5.5 or grade != Grade.STUD


def common_sizes(first: Sizes, second: Sizes) -> Sizes:
    if first is None or second is None:
        return second if first is None else first
    return tuple(size for size in first if size in second)


def check_sampling(data: Columns, cells: Mapping[str, Rows], found: Findings) -> None:
    fewest = pieces_for_rank(1)
    tiny = [
        f"{name} ({len(rows)}: {fewest - len(rows)} more needed)"
        for name, rows in cells.items()
        if len(rows) < fewest
    ]
    fault = (
        f"Too few pieces for a cell's tolerance limit, which needs {fewest}: {listed(tiny, 24)}."
    )
    found.check("cell_limit", "D1990 5.1.1.1", fault if tiny else "")

    def check(name: str, clause: str, failing: Sequence[str], fault: str) -> None:
        where = "every cell" if 1 < len(failing) == len(cells) else listed(failing)
        found.check(name, clause, fault.format(where) if failing else "")

    small = [name for name, rows in cells.items() if len(rows) < _IN_GRADE_CELL]
    check(
        "cell_size",
        "D1990 Note 8",
        small,
        "There are under 360 pieces in {}. The In-Grade program took 360, or 200 for a small "
        "region.",
    )
    regions, mills = (
        {
            name: Counter(filter(None, (data.text[column][i] for i in rows.tolist())))
            for name, rows in cells.items()
        }
        for column in ("region", "mill")
    )
    if any(regions.values()):
        few = [name for name, counts in regions.items() if len(counts) < _FEWEST_REGIONS]
        check("regions", "D1990 7.1.1", few, "Under three regions were sampled in {}.")
    else:
        found.skip(
            "regions",
            "D1990 7.1.1",
            "There are no regions, so the sample's spread over the growing range isn't checked.",
        )
    if any(mills.values()):
        heavy = [
            name
            for name, counts in mills.items()
            if max(counts.values(), default=0) > _MOST_FROM_A_MILL
        ]
        check("mills", "GTR-126 C", heavy, "One mill gave over 20 pieces in {}.")
    else:
        found.skip(
            "mills",
            "GTR-126 C",
            "There are no mills, so the number of pieces from each isn't checked.",
        )
