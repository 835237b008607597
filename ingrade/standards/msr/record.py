"""A line's routine samples over a period, summed up for comparison. The method is InGrade's own."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Counts = NDArray[np.int64]


@dataclass(frozen=True)
class Record:
    samples: int
    mean: float | None  # of E over all pieces, in psi
    interval: tuple[float, float] | None  # 95 %
    low_share: float | None
    broken_share: float | None


def record_of(
    measured: Counts, moe_sum: Counts, low: Counts, proofed: Counts, broken: Counts
) -> Record:
    """Each argument has one count or sum a sample.

    Pieces of one shift are alike, so the interval is that of a ratio with samples as clusters.
    """
    from scipy.special import stdtrit

    pieces, loaded, k = int(measured.sum()), int(proofed.sum()), int(np.count_nonzero(measured))
    mean = float(moe_sum.sum() / pieces) if pieces else None
    interval = None
    if mean is not None and k > 1:
        error = np.sqrt(k / (k - 1) * np.sum((moe_sum - mean * measured) ** 2)) / pieces
        half = float(stdtrit(k - 1, 0.975) * error)
        interval = (mean - half, mean + half)
    return Record(
        len(measured),
        mean,
        interval,
        float(low.sum() / pieces) if pieces else None,
        float(broken.sum() / loaded) if loaded else None,
    )
