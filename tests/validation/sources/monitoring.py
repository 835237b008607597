from datetime import date

from ingrade.standards import d1990
from tests.validation import Row

TITLE = "Monitoring"
SIMULATED = {0: "5.0 5.0 74 73", 0.1: "11.3 5.0 68 51", 0.2: "15.8 5.0 65 39"}
DAYS = ("2005-03-01", "2009-06-15", "2012-01-10", "2016-09-30", "2021-05-05")


def rows():
    for icc, printed in SIMULATED.items():
        found = d1990.simulate_rounds(d1990.SamplingDesign(36, 10, icc), runs=10_000)
        tests = (found.wilcoxon, found.clustered)
        yield Row(
            "A separate simulation of 200,000 rounds",
            f"36 mills of 10, correlation {icc}: % false alarms, then % power at a 5 % drop, "
            "each plain and mill-aware",
            printed,
            [100 * test.false_alarm for test in tests] + [100 * test.power for test in tests],
            differs="These are from 10,000 runs." if icc else "",
            within=1.5,
        )
    medians, errors = (5000, 4820, 4950, 4600, 4710), (0.012, 0.02, 0.01, 0.015, 0.011)
    rounds = zip(map(date.fromisoformat, DAYS), medians, errors, strict=True)
    trend = d1990.fit_trend([d1990.TrendPoint(*given, 4500) for given in rounds])
    yield Row(
        "R's metafor",
        "The trend of five rounds: % a year, its 95 % interval, and the one-sided p",
        "-0.42866 -1.03120 0.17754 0.054847",
        [100 * trend.rate.value, 100 * trend.rate.low, 100 * trend.rate.high, trend.p_falling],
    )
