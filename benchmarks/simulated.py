"""Simulated files."""

import csv
import io
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import product

import numpy as np

PIECES = 70_000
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


def in_grade_tests() -> bytes:
    pieces, text = list(simulated_pieces()), io.StringIO()
    writer = csv.DictWriter(text, [*pieces[0], "uts", "ucs"])
    writer.writeheader()
    writer.writerows(pieces)
    return text.getvalue().encode()


def shift_samples(count: int, every: timedelta, *, seed: int, mean: float = 1.7) -> bytes:
    """Samples of five with their lots, up to an hour ago. `mean` is in 10^6 psi."""
    last = datetime.now(UTC).replace(microsecond=0) - timedelta(hours=1)
    values = np.random.default_rng(seed).normal(mean, 0.1, (count, 5)).tolist()
    rows = ["sample,tested_at,lot,moe (Mpsi),broke"]
    for number, sample in enumerate(values, 1):
        at = (last - (count - number) * every).isoformat()
        rows += [f"{number},{at},L{number // 24},{moe:.3f},no" for moe in sample]
    return "\n".join(rows).encode()


def long_history(pieces: int) -> bytes:
    return shift_samples(pieces // 5, timedelta(minutes=20), seed=pieces)
