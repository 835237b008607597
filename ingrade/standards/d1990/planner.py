"""How often a monitoring round signals, with and without a real drop. InGrade's own method."""

import math
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from ingrade.standards.d1990._findings import Floats
from ingrade.standards.d1990.monitoring import ALPHA
from ingrade.standards.errors import InputError
from ingrade.standards.statistics.wilcoxon import critical_w

_MOST_MILLS = 2000
_MOST_PIECES = 20_000
_VALUES_AT_ONCE = 500_000


@dataclass(frozen=True)
class SamplingDesign:
    """`pieces` from each of `mills`, lognormal, with other mills in the baseline.

    `icc` is the within-mill correlation of the logs. `cov` and `drop` are fractions. The baseline
    is of the same size unless `baseline_mills` and `baseline_pieces` say otherwise.
    """

    mills: int
    pieces: int
    icc: float = 0.1
    cov: float = 0.3
    drop: float = 0.05
    baseline_mills: int | None = None
    baseline_pieces: int | None = None
    two_sided: bool = False

    def __post_init__(self) -> None:
        for name in ("mills", "pieces", "baseline_mills", "baseline_pieces"):
            if (count := getattr(self, name)) is not None and not 1 <= count <= _MOST_PIECES:
                cause = f"The {name.replace('_', ' ')} must be from 1 to {_MOST_PIECES:,}."
                raise InputError(cause, field=name)
        for name, fits, span in (
            ("icc", 0 <= self.icc < 1, "from 0 to under 1, such as 0.1"),
            ("cov", 0.001 <= self.cov <= 1, "from 0.001 to 1, such as 0.3 for 30 %"),
            ("drop", 0 <= self.drop < 1, "from 0 to under 1, such as 0.05 for 5 %"),
        ):
            if not fits:
                raise InputError(f"The {name} must be a fraction {span}.", field=name)

    @property
    def _sides(self) -> tuple[tuple[int, int], tuple[int, int]]:
        baseline = (self.baseline_mills or self.mills, self.baseline_pieces or self.pieces)
        return (self.mills, self.pieces), baseline

    @property
    def _shift(self) -> float:
        """The drop in standard deviations of the logs."""
        return -math.log1p(-self.drop) / math.sqrt(math.log1p(self.cov**2))

    @property
    def _tail(self) -> float:
        return ALPHA / 2 if self.two_sided else ALPHA


@dataclass(frozen=True)
class SignalRates:
    false_alarm: float
    power: float


@dataclass(frozen=True)
class Simulation:
    """`clustered` is the mill-aware test, which needs two mills a side."""

    wilcoxon: SignalRates
    clustered: SignalRates | None
    runs: int


def simulate_rounds(design: SamplingDesign, *, runs: int = 20_000, seed: int = 1990) -> Simulation:
    """The share of simulated rounds that reach the action level, each with a new baseline."""
    (k, p), (j, q) = design._sides
    n, m = k * p, j * q
    if max(n, m) > _MOST_PIECES:
        raise InputError(f"A sample can have at most {_MOST_PIECES:,} pieces.", field="pieces")
    if not 100 <= runs <= 1_000_000:
        raise InputError("The runs must be from 100 to 1,000,000.", field="runs")
    if seed < 0:
        raise InputError("The seed can't be negative.", field="seed")
    random, chunk = np.random.default_rng(seed), _VALUES_AT_ONCE // (n + m)
    critical = critical_w(np.arange(float(n)), np.arange(float(m)), design._tail)
    signals, has_mills = np.zeros((2, 2)), min(k, j) > 1
    for start in range(0, runs, chunk):
        count = min(chunk, runs - start)
        logs = np.hstack([_logs(random, count, *side, design.icc) for side in design._sides])
        for case, shift in enumerate((0, design._shift)):
            logs[:, :n] -= shift
            ranks = np.empty_like(logs)
            np.put_along_axis(ranks, logs.argsort(axis=1), np.arange(1.0, n + m + 1), axis=1)
            signals[0, case] += (ranks[:, :n].sum(axis=1) - n * (n + 1) / 2 <= critical).sum()
            if has_mills:
                means = ranks[:, :n].reshape(-1, k, p), ranks[:, n:].reshape(-1, j, q)
                lower = _welch(means[0].mean(axis=2), means[1].mean(axis=2))
                signals[1, case] += (lower <= design._tail).sum()
    plain, clustered = (SignalRates(*row) for row in (signals / runs).tolist())
    return Simulation(plain, clustered if has_mills else None, runs)


def _logs(random: np.random.Generator, runs: int, mills: int, pieces: int, icc: float) -> Floats:
    logs = random.normal(0, math.sqrt(1 - icc), (runs, mills, pieces))
    logs += random.normal(0, math.sqrt(icc), (runs, mills, 1))
    return logs.reshape(runs, -1)


def _welch(a: Floats, b: Floats) -> Floats:
    from scipy.special import stdtr

    u, v = (side.var(axis=1, ddof=1) / side.shape[1] for side in (a, b))
    with np.errstate(divide="ignore", invalid="ignore"):  # no spread gives NaN, and no signal
        df = (u + v) ** 2 / (u**2 / (a.shape[1] - 1) + v**2 / (b.shape[1] - 1))
        return np.asarray(stdtr(df, (a.mean(axis=1) - b.mean(axis=1)) / np.sqrt(u + v)))


def mills_needed(design: SamplingDesign, power: float, *, clustered: bool = False) -> int | None:
    """The fewest mills, at the design's pieces a mill, that give the power.

    It comes from the exact mean and variance of W, taken as normal. None where 2,000 mills aren't
    enough, as when a baseline of a fixed size limits the power.
    """
    if not 0.5 <= power < 1:
        raise InputError("The power must be a fraction from 0.5 to under 1.", field="power")
    enough = (
        mills
        for mills in range(2, _MOST_MILLS + 1)
        if _power(replace(design, mills=mills), clustered) >= power
    )
    return next(enough, None)


def _power(design: SamplingDesign, clustered: bool) -> float:
    from scipy.special import owens_t, stdtrit

    (k, p), (j, q) = design._sides
    n, m, normal = k * p, j * q, NormalDist()

    def spread(h: float) -> float:
        """Of W / nm. Two pairs share, on each side, a piece, a mill or nothing."""
        share, variance = normal.cdf(h), 0.0
        for a, in_sample in ((1, 1), (design.icc, p - 1), (0, n - p)):
            for b, in_baseline in ((1, 1), (design.icc, q - 1), (0, m - q)):
                both = share - 2 * float(owens_t(h, math.sqrt((2 - a - b) / (2 + a + b))))
                variance += in_sample * in_baseline * (both - share**2)
        return math.sqrt(max(variance / (n * m), 1e-18))

    h = design._shift / math.sqrt(2)
    if not clustered:
        limit = -normal.inv_cdf(design._tail) * math.sqrt((n + m + 1) / (12 * n * m))
    elif j < 2:
        return 0
    else:
        df = (1 / k + 1 / j) ** 2 / (1 / (k**2 * (k - 1)) + 1 / (j**2 * (j - 1)))
        limit = -float(stdtrit(df, design._tail)) * spread(h)
    return normal.cdf((normal.cdf(h) - 0.5 - limit) / spread(h))
