"""A quantity's chart, in the form that pages draw."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from django.urls import reverse
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from ingrade.standards import charts
from ingrade.ui.charts import Chart, Pane, Series
from qc.quantities.history import Judged, Point, subgroups_of
from qc.quantities.models import Quantity

Floats = NDArray[np.float64]


def draw(quantity: Quantity, judged: Judged, places: slice) -> Chart:
    points = judged.points[places]
    chart = judged.chart[places] if judged.chart else None
    if chart:
        panes = [_pane(quantity, panel, is_top=panel is chart.panels[0]) for panel in chart.panels]
    else:
        panes = [_without_limits(quantity, points)]
    times = [point.at.astimezone(quantity.plant.zone) for point in points]
    captions = [f"{time:%Y-%m-%d %H:%M}" for time in times]
    for place in chart.flagged if chart else ():
        captions[place] += " · " + "; ".join(judged.broken_at(places.start + place))
    is_brief = (times[-1] - times[0]).days < 3
    # Reversed once: thousands of calls would take longer than the chart.
    before, after = reverse("quantities:measurement", args=[0]).rsplit("0", 1)
    return Chart(
        x=list(range(len(points))),
        x_label=_("Measurements in order"),
        panes=panes,
        ticks=[f"{time:%m-%d %H:%M}" if is_brief else f"{time:%Y-%m-%d}" for time in times],
        captions=captions,
        links=[f"{before}{point.pk}{after}" for point in points],
    )


def _values(values: Floats, decimals: int) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.round(decimals + 2).tolist()]


def _decimals(spread: float) -> int:
    """Enough for two or three digits of the spread."""
    return min(8, max(0, 2 - math.floor(math.log10(spread)))) if spread > 0 else 2


def _title(quantity: Quantity, title: str, *, in_units: bool) -> str:
    unit = "%" if quantity.is_counted else quantity.unit if in_units else _("standard errors")
    return f"{title} ({unit})" if unit else title


def _pane(quantity: Quantity, panel: charts.Panel, *, is_top: bool) -> Pane:
    scale = 100 if quantity.is_counted else 1
    widths = (panel.upper - panel.lower)[np.isfinite(panel.upper)]
    decimals = _decimals(scale * float(widths.max(initial=0)))

    def series(label: str, values: Floats, style: Any, colour: int = 0) -> Series:
        return Series(label, _values(scale * values, decimals), style, colour)

    lines = np.array(list(panel.series.values()))
    # A CUSUM has two sums, and the cross goes on the one that is further out.
    furthest = np.take_along_axis(lines, np.nan_to_num(np.abs(lines)).argmax(0)[None], 0)[0]
    drawn = [series(label, v, "line", i) for i, (label, v) in enumerate(panel.series.items())]
    drawn += [
        series(_("Upper"), panel.upper, "limit"),
        series(_("Center"), panel.center, "guide"),
        series(_("Lower"), panel.lower, "limit"),
        series(_("Breaks a rule"), np.where(panel.rules > 0, furthest, np.nan), "signal"),
    ]
    title = _title(quantity, panel.title, in_units=panel.in_units)
    return Pane(title, drawn, 220 if is_top else 130, decimals)


def _without_limits(quantity: Quantity, points: Sequence[Point]) -> Pane:
    means = subgroups_of(quantity, points).mean * (100 if quantity.is_counted else 1)
    decimals = _decimals(float(np.ptp(means)))
    label = (
        _("Share failing")
        if quantity.is_counted
        else _("Mean")
        if quantity.size > 1
        else _("Value")
    )
    series = [Series(label, _values(means, decimals), "line")]
    return Pane(_title(quantity, label, in_units=True), series, 220, decimals)
