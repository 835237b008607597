"""Time `ingrade derive` on 70,000 simulated pieces, and the shift of two large cells against R's.

Run `python benchmarks/derive.py` on Linux or macOS. It exits 1 if a target is missed.
"""

import csv
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np

from ingrade.standards.statistics import hodges_lehmann, rank_sum_test

MANAGE = Path(__file__).parents[1] / "manage.py"
PIECES, SECONDS, MEGABYTES, TIMES_R = 70_000, 5, 500, 20
RUNS = 5
SPECIES = {"Fir": 1.0, "Larch": 1.02, "Pine": 1.2, "Spruce": 0.85}
GRADES = {"SS": (8000, 0.18), "No.2": (5500, 0.36)}
WIDTHS = {"2x4": 3.5, "2x8": 7.25, "2x10": 9.25}
STRENGTHS = {"mor": 1.0, "uts": 0.6, "ucs": 0.7}


def simulated_pieces() -> Iterator[dict[str, object]]:
    random = np.random.default_rng(1990)
    cells = list(product(SPECIES, GRADES, WIDTHS, STRENGTHS))
    for number in range(PIECES):
        species, grade, size, test = cells[number % len(cells)]
        (level, knot), width, mill = GRADES[grade], WIDTHS[size], random.integers(90)
        strength = 700 + level * SPECIES[species] * random.weibull(3.5)
        yield {
            "piece": number,
            "species": species,
            "grade": grade,
            "size": size,
            "mill": f"M{mill}",
            "region": f"R{mill % 5}",
            "thickness": f"{random.normal(1.5, 0.01):.3f}",
            "width": f"{random.normal(width, 0.02):.3f}",
            "span": 144 if test == "uts" else 17 * width,
            "moisture": f"{random.uniform(9, 24):.1f}",
            "temperature": random.integers(25, 90),
            "failure_code": f"17-{int(16 * width * knot * random.uniform(0.2, 1.1)):02}",
            "moe": round(random.normal(900_000 + 100 * strength, 130_000)),
            test: round(strength * STRENGTHS[test] * (7.25 / width) ** 0.3),
        }


def time_derivation(folder: Path) -> bool:
    pieces = simulated_pieces()
    first = next(pieces)
    with (folder / "pieces.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, [*first, "uts", "ucs"])
        writer.writeheader()
        writer.writerow(first)
        writer.writerows(pieces)
    command = [sys.executable, str(MANAGE), "derive", file.name, "--json"]
    seconds = []
    for _ in range(RUNS):
        start = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        seconds.append(time.perf_counter() - start)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    megabytes = peak * (1 if sys.platform == "darwin" else 1024) / 1e6
    median = float(np.median(seconds))
    print(f"derive, {PIECES:,} pieces: {median:.2f} s (median of {RUNS}), {megabytes:.0f} MB")
    return median < SECONDS and megabytes < MEGABYTES


def time_shift(folder: Path) -> bool:
    cells = np.random.default_rng(1).lognormal([8.5, 8.51], 0.3, (50_000, 2))
    start = time.perf_counter()
    rank_sum_test(*cells.T)
    shift = hodges_lehmann(*cells.T)
    seconds = time.perf_counter() - start
    print(f"test and shift, 50,000 against 50,000: {seconds:.3f} s, shift {shift.estimate:.3f}")
    if not shutil.which("Rscript"):
        print("R isn't installed, so there is nothing to compare with.")
        return True
    np.savetxt(folder / "cells.txt", cells)
    script = (
        'd <- read.table("cells.txt");'
        "cat(system.time(w <- wilcox.test(d$V1, d$V2, conf.int = TRUE))[[3]], w$estimate)"
    )
    theirs, estimate = map(
        float, subprocess.check_output(["Rscript", "-e", script], cwd=folder).split()
    )
    print(
        f"R's wilcox.test: {theirs:.2f} s, {theirs / seconds:.0f} times as long, shift "
        f"{estimate:.3f}"
    )
    return theirs / seconds >= TIMES_R


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        met = [time_derivation(Path(scratch)), time_shift(Path(scratch))]
    sys.exit(0 if all(met) else 1)
