"""Tests of whether several samples are alike, for grouping species (D1990 section 10).

These are textbook forms, standing in for the standard's Appendices X5 to X7.
"""

import math
from collections.abc import Sequence

import numpy as np

from ingrade.standards.statistics._arrays import Floats
from ingrade.standards.statistics.wilcoxon import midranks


def kruskal_wallis(samples: Sequence[Floats]) -> tuple[float, float]:
    """H, corrected for ties, and its p-value."""
    from scipy.special import chdtrc

    ranks = midranks(np.concatenate(samples))
    ranks -= (len(ranks) + 1) / 2
    total = float(np.sort(ranks**2).sum())
    parts = np.split(ranks, np.cumsum([len(sample) for sample in samples])[:-1])
    between = sum(float(part.sum()) ** 2 / len(part) for part in parts)
    h = (len(ranks) - 1) * between / total if total else 0.0
    return h, float(chdtrc(len(samples) - 1, h))


def chi_square(counts: Sequence[int], sizes: Sequence[int]) -> tuple[float, float]:
    """Are the shares count / size equal? The statistic, uncorrected, and its p-value."""
    from scipy.special import chdtrc

    share = sum(counts) / sum(sizes)
    if share in (0, 1):
        return 0.0, 1.0
    squares = sum((count - n * share) ** 2 / n for count, n in zip(counts, sizes, strict=True))
    statistic = squares / (share * (1 - share))
    return statistic, float(chdtrc(len(sizes) - 1, statistic))


def tukey_medians(samples: Sequence[Floats], lowest: int) -> list[tuple[float, float]]:
    """For each sample, q and its p-value against the sample at `lowest`.

    Zar's comparison of the counts above the grand median. Each count is scaled to the harmonic
    mean of the sizes, so that a large sample doesn't look strong for being large.
    """
    pooled = np.concatenate(samples)
    total, median = len(pooled), np.median(pooled)
    n = len(samples) / sum(1 / len(sample) for sample in samples)
    error = math.sqrt(n * ((total + 1) / total if total % 2 else total / (total - 1)) / 4)
    counts = [n * float((sample > median).mean()) for sample in samples]
    ranges = [max(count - counts[lowest], 0) / error for count in counts]
    return [(q, _range_exceeds(q, len(samples))) for q in ranges]


def _range_exceeds(q: float, k: int) -> float:
    """The tail of the range of k standard normal values; scipy.stats takes a second to import."""
    from scipy.special import ndtr

    z = np.linspace(-9, 9, 721)
    density = np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi)
    return max(0.0, 1 - k * float(np.trapezoid(density * (ndtr(z) - ndtr(z - q)) ** (k - 1), z)))
