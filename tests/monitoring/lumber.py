"""Simulated tests whose verdicts don't depend on chance: each cell is a lognormal's quantiles."""

from itertools import count
from statistics import NormalDist

import numpy as np

WIDTHS = {"2x4": 3.5, "2x8": 7.25, "2x10": 9.25}
MATRIX = [(grade, size) for grade in ("SS", "No.2") for size in WIDTHS]
_files = count()


def lumber_csv(level=1.0, n=60, *, e_level=1.0, cells=(("No.2", "2x4"),), without=(), **columns):
    """`level` scales MOR and `e_level` E. No two files hold the same pieces."""
    serial, rows = next(_files), []
    scores = np.array([NormalDist().inv_cdf((i + 0.5) / n) for i in range(n)])
    for grade, size in cells:
        width = WIDTHS[size]
        median = (9000 if grade == "SS" else 6500) * (3.5 / width) ** 0.43
        rows += [
            {
                "piece": f"{serial}-{grade}-{size}-{i}",
                "grade": grade,
                "size": size,
                "mill": f"Mill {i % 6}",
                "region": ("North", "South")[i % 2],
                "width": width,
                "span": 17 * width,
                "moisture": 15,
                "temperature": 73,
                "mor": round(level * median * np.exp(0.25 * z), 1),
                "moe": round(e_level * 1_500_000 * np.exp(0.15 * z)),
                **columns,
            }
            for i, z in enumerate(scores)
        ]
    names = [name for name in rows[0] if name not in without]
    lines = [names, *([row[name] for name in names] for row in rows)]
    return "".join(",".join(map(str, line)) + "\n" for line in lines).encode()
