"""Simulated in-grade tests."""

import numpy as np

WIDTHS = {"2x4": 3.5, "2x6": 5.5, "2x8": 7.25, "2x10": 9.25, "2x12": 11.25}


def size_factor(size, span=None):
    """Takes a bending strength to 7.25 by 144 in."""
    return (WIDTHS[size] / 7.25) ** 0.29 * ((span or 17 * WIDTHS[size]) / 144) ** 0.14


def cell(grade="No.2", size="2x8", n=60, **columns):
    """Pieces as rows. A column is one value for all, or one for each."""
    full = {
        name: np.broadcast_to(column, n).tolist()
        for name, column in {"grade": grade, "size": size, **columns}.items()
    }
    return [{name: column[i] for name, column in full.items()} for i in range(n)]


def ramp(least, n=60, step=10):
    """Of 60 such values the tolerance limit is the second, `least + step`."""
    return least + step * np.arange(n, dtype=float)


def matrix(seed=0, n=40, species=("",)):
    """Two grades and three sizes in bending, with every measurement."""
    random, rows = np.random.default_rng(seed), []
    for name in species:
        for grade, level, knots in (("SS", 7000, (4, 14)), ("No.2", 5000, (8, 26))):
            for size in ("2x4", "2x8", "2x10"):
                mor = level * random.uniform(0.8, 1.2) * random.weibull(4, n) + 500
                rows += cell(
                    grade,
                    size,
                    n,
                    species=name,
                    mor=np.round(mor / size_factor(size)),
                    moe=np.round(900_000 + 100 * mor + random.normal(0, 1e5, n), -3),
                    moisture=np.round(random.uniform(9, 25, n), 1),
                    temperature=np.round(random.uniform(20, 85, n)),
                    width=np.round(WIDTHS[size] + random.normal(0, 0.02, n), 2),
                    span=17 * WIDTHS[size],
                    failure_code=[
                        f"17-{k:02}" for k in random.integers(*knots, n) * round(WIDTHS[size]) // 4
                    ],
                )
    return rows


def as_columns(rows):
    names = dict.fromkeys(name for row in rows for name in row)
    blank = {str: "", bool: True}
    gaps = {
        name: blank.get(type(next(row[name] for row in rows if name in row)), np.nan)
        for name in names
    }
    return {name: [row.get(name, gaps[name]) for row in rows] for name in names}
