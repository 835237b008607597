"""A page's chart as plots, so that a page and its report show the same marks."""

from typing import Literal

from ingrade.reports.plots import Plot, Trace
from ingrade.ui.charts import Chart, Series

_KINDS: dict[str, Literal["line", "dashed", "steps", "points", "crosses"]] = {
    "line": "line",
    "curve": "line",
    "steps": "steps",
    "points": "points",
    "mark": "points",
    "limit": "dashed",
    "guide": "dashed",
    "signal": "crosses",
}
_MOST_TICKS = 6


def plots_of(chart: Chart, y_label: object = "", most_ticks: int = _MOST_TICKS) -> list[Plot]:
    """One for each pane. Bars need evenly spaced x."""
    every = max(1, -(-len(chart.ticks) // most_ticks))
    ticks = dict(zip(chart.x[::every], chart.ticks[::every], strict=False))
    return [
        Plot(pane.title, chart.x_label, y_label, [_trace(chart, s) for s in pane.series], (), ticks)
        for pane in chart.panes
    ]


def _trace(chart: Chart, series: Series) -> Trace:
    if series.style != "bars":
        return Trace(series.label, chart.x, series.values, _KINDS[series.style], series.colour)
    half = (chart.x[1] - chart.x[0]) / 2 if len(chart.x) > 1 else 0.5
    edges = [*(x - half for x in chart.x), *(x + half for x in chart.x[-1:])]
    return Trace(series.label, edges, series.values, "bars", series.colour)
