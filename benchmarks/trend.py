"""How often the monitoring trend warns on simulated lumber: python -m benchmarks.trend"""

from datetime import date

import numpy as np

from ingrade.standards import d1990

PROGRAMS = 1000
MILLS = [str(i // 10) for i in range(360)]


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
    for yearly_fall in (0, 0.01, 0.03):
        measure_trend(yearly_fall)
