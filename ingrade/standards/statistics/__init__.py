"""Statistics of test results. NaN is a missing value, and a figure that can't be had is None."""

from ingrade.standards.statistics.clusters import (
    MillAwareTest,
    mill_aware_test,
    within_mill_correlation,
)
from ingrade.standards.statistics.histograms import CLASS_WIDTHS, Histogram, histogram
from ingrade.standards.statistics.percentiles import OrderStatistic, percentile, percentile_interval
from ingrade.standards.statistics.shift import Shift, hodges_lehmann
from ingrade.standards.statistics.summary import Summary, summarize
from ingrade.standards.statistics.tolerance import (
    ParametricLimit,
    lognormal_limit,
    nonparametric_limit,
    normal_limit,
    pieces_for_rank,
    tolerance_factor,
    tolerance_rank,
)
from ingrade.standards.statistics.weibull import (
    WeibullFit,
    fit_weibull,
    share_below_bound,
    weibull_lower_bound,
)
from ingrade.standards.statistics.wilcoxon import RankSumTest, rank_sum_test

__all__ = [
    "CLASS_WIDTHS",
    "Histogram",
    "MillAwareTest",
    "OrderStatistic",
    "ParametricLimit",
    "RankSumTest",
    "Shift",
    "Summary",
    "WeibullFit",
    "fit_weibull",
    "histogram",
    "hodges_lehmann",
    "lognormal_limit",
    "mill_aware_test",
    "nonparametric_limit",
    "normal_limit",
    "percentile",
    "percentile_interval",
    "pieces_for_rank",
    "rank_sum_test",
    "share_below_bound",
    "summarize",
    "tolerance_factor",
    "tolerance_rank",
    "weibull_lower_bound",
    "within_mill_correlation",
]
