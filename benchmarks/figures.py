"""A measurement beside its target, and the timing that the benchmarks share."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Figure:
    work: str
    measured: str
    target: str = ""
    is_met: bool = True

    def __str__(self) -> str:
        verdict = "" if self.is_met else " **Missed.**"
        return f"| {self.work} | {self.target} | {self.measured}{verdict} |"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median_of(runs: int, work: Callable[[], object]) -> float:
    return float(np.median([seconds(work) for _ in range(runs)]))


def latency(work: str, times: Sequence[float], under: float | None = None) -> Figure:
    median, p95 = np.percentile(times, [50, 95])
    measured = f"median {1000 * median:,.0f} ms, p95 {1000 * p95:,.0f} ms"
    if under is None:
        return Figure(work, measured)
    return Figure(work, measured, f"p95 under {1000 * under:,.0f} ms", bool(p95 < under))
