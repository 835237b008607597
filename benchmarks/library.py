"""The calculations and the file commands, which need no service."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure, median_of
from benchmarks.simulated import PIECES, in_grade_tests
from ingrade.standards import msr
from ingrade.standards.statistics import hodges_lehmann, rank_sum_test
from tests.processes import ROOT

_RUNS = 5


def figures(folder: Path) -> Iterator[Figure]:
    yield _replay()
    yield _shift(folder)
    (folder / "pieces.csv").write_bytes(in_grade_tests())
    taken, megabytes = _command("derive", str(folder / "pieces.csv"))
    yield Figure(
        f"`ingrade derive`, {PIECES:,} pieces",
        f"{taken:.1f} s, {megabytes:.0f} MB",
        "Under 5 s and 500 MB",
        taken < 5 and megabytes < 500,
    )
    taken, _ = _command("plan")
    yield Figure("`ingrade plan`, 20,000 runs", f"{taken:.1f} s", "Under 10 s", taken < 10)


def _replay(count: int = 200_000) -> Figure:
    moe = np.random.default_rng(1).normal(1_650_000, 150_000, 5 * count).astype(np.int64)
    numbers, zeros = np.arange(1, count + 1), np.zeros(count, dtype=np.int64)
    starts, stress = 5 * np.arange(count + 1), np.full_like(moe, msr.samples.MISSING)
    samples = msr.Samples(numbers, numbers, zeros, zeros > 0, starts, moe, 0 * moe, stress)
    plan = msr.default_plan(msr.find_grade("1650f-1.5E"))
    taken = median_of(_RUNS, lambda: msr.replay(samples, plan, [msr.Opening(0)]))
    return Figure(f"Replay of {len(moe):,} pieces", f"{taken:.3f} s", "Under 0.25 s", taken < 0.25)


def _shift(folder: Path) -> Figure:
    work, target = "Wilcoxon and shift, 50,000 against 50,000", "20 times as fast as R"
    cells = np.random.default_rng(1).lognormal([8.5, 8.51], 0.3, (50_000, 2))
    ours = median_of(_RUNS, lambda: (rank_sum_test(*cells.T), hodges_lehmann(*cells.T)))
    if not shutil.which("Rscript"):
        return Figure(work, f"{ours:.2f} s; R isn't installed.", target, False)
    np.savetxt(folder / "cells.txt", cells)
    script = (
        'd <- read.table("cells.txt");'
        "cat(system.time(w <- wilcox.test(d$V1, d$V2, conf.int = TRUE))[[3]], w$estimate)"
    )
    printed = subprocess.check_output(["Rscript", "-e", script], cwd=folder)
    theirs, estimate = map(float, printed.split())
    assert abs(abs(hodges_lehmann(*cells.T).estimate) - abs(estimate)) < 0.01
    measured = f"{ours:.2f} s against {theirs:.1f} s: {theirs / ours:.0f} times"
    return Figure(work, measured, target, theirs / ours >= 20)


def _command(*args: str) -> tuple[float, float]:
    """The median time of the whole process, and its peak memory in MB."""
    peaks = []

    def run() -> None:
        command = [sys.executable, ROOT / "manage.py", *args, "--json"]
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = status
        assert status == 0
        peaks.append(usage.ru_maxrss * 1024 / 1e6)

    return median_of(_RUNS, run), max(peaks)
