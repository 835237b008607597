"""Time `ingrade plan`, and measure how often the trend warns on simulated lumber.

Run `python benchmarks/plan.py`. It exits 1 if the planner takes 10 s or more.
"""

import subprocess
import sys
import time
from datetime import date
from pathlib import Path

import numpy as np

from ingrade.standards import d1990

MANAGE = Path(__file__).parents[1] / "manage.py"
SECONDS, RUNS, PROGRAMS = 10, 5, 1000
MILLS = [str(i // 10) for i in range(360)]


def time_planner() -> bool:
    seconds = []
    for _ in range(RUNS):
        start = time.perf_counter()
        subprocess.run([sys.executable, MANAGE, "plan", "--json"], check=True, capture_output=True)
        seconds.append(time.perf_counter() - start)
    median = float(np.median(seconds))
    print(f"plan, 20,000 runs of 36 mills of 10: {median:.2f} s (median of {RUNS})")
    return median < SECONDS


def measure_trend(fall: float) -> None:
    """Five yearly rounds of 36 mills of 10, with a COV of 30 % and a correlation of 0.1."""
    random, outcomes = np.random.default_rng(1), []

    def sample(level: float) -> np.ndarray:
        logs = random.normal(0, 0.1**0.5, 36).repeat(10) + random.normal(0, 0.9**0.5, 360)
        return np.asarray(level * np.exp(np.log(1.09) ** 0.5 * logs))

    for _ in range(PROGRAMS):
        baseline, points = sample(6000), []
        for year in range(1, 6):
            values = sample(6000 * (1 - fall) ** year)
            found, own = d1990.compare_cells(baseline, values), d1990.levels(values, MILLS)
            assert found.action_level
            figures = own.median.value, own.median_error, found.action_level
            points.append(d1990.TrendPoint(date(2000 + year, 1, 1), *figures))
        trend = d1990.fit_trend(points)
        assert trend
        outcomes.append((trend.warning, trend.warning and trend.significant))
    warned, clearly = 100 * np.mean(outcomes, axis=0)
    print(f"trend of -{fall:.0%} a year: {warned:.1f} % warned, {clearly:.1f} % significantly")


if __name__ == "__main__":
    is_fast = time_planner()
    for yearly_fall in (0, 0.01, 0.03):
        measure_trend(yearly_fall)
    sys.exit(0 if is_fast else 1)
