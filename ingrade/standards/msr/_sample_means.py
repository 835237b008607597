"""The joint distribution of a normal sample's mean and its number of low pieces.

The two go together, since a low piece pulls the mean down, so their chances can't be multiplied.
"""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.charts._numbers import Floats, normal_cdf

_CELL = 1 / 32  # standard deviations
_REACH = 8


def binomial(n: int, counts: Iterable[int], share: float) -> float:
    return math.fsum(math.comb(n, k) * share**k * (1 - share) ** (n - k) for k in counts)


class SampleMeans:
    """Samples of n pieces. The sum's distribution is one piece's, convolved by FFT."""

    def __init__(self, n: int, mean: float, sd: float, min_e: float) -> None:
        self.n, self.mean, self.sd = n, mean, sd
        self.length = 2 ** math.ceil(math.log2(2 * (_REACH * math.sqrt(n) + 1) / _CELL))
        # Cell i starts at offset + i cells, which puts the minimum E on the edge of a cell.
        first_sound, self.offset = divmod((min_e - mean) / sd, _CELL)
        cells = np.arange(-round(_REACH / _CELL), round(_REACH / _CELL) + 1)
        masses = np.diff(normal_cdf(self.offset + cells * _CELL))
        low, sound = np.zeros((2, self.length))
        low[cells[:-1]] = np.where(cells[:-1] < first_sound, masses, 0)
        sound[cells[:-1]] = np.where(cells[:-1] < first_sound, 0, masses)
        self.low_share = float(low.sum())
        self.low, self.sound = np.fft.rfft(low), np.fft.rfft(sound)

    def at_least(self, means: ArrayLike, low_counts: range) -> Floats:
        """The chance of a mean at least so high, with one of these numbers of low pieces."""
        spectrum = np.zeros_like(self.low)
        for k in low_counts:
            if binomial(self.n, [k], self.low_share) > 1e-16:
                spectrum += float(math.comb(self.n, k)) * self.low**k * self.sound ** (self.n - k)
        masses = np.fft.fftshift(np.fft.irfft(spectrum, self.length)).clip(0)
        cells = np.arange(self.length) - self.length // 2
        edges = self.n * (self.offset + _CELL / 2) + (cells - 0.5) * _CELL
        sums = (np.asarray(means) - self.mean) / self.sd * self.n
        return np.asarray(np.interp(sums, edges, np.cumsum(masses[::-1])[::-1]))
