"""The charts of data sets and derivations, for pages and the report alike."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from derivation.display.columns import headed, in_units
from ingrade.standards.statistics import Histogram, Summary
from ingrade.standards.statistics.fitted import expected_counts
from ingrade.ui.charts import Chart, Pane, Series

Floats = NDArray[np.float64]
_MOST_POINTS = 4000


def histogram_chart(
    title: str, name: str, histogram: Histogram, si: bool, summary: Summary | None = None
) -> Chart:
    """With a `summary`, its fitted distributions are laid over the classes (D1990 5.2)."""
    width = histogram.edges[1] - histogram.edges[0]
    # An empty class at each end, so that no bar is cut by the frame.
    edges = [histogram.edges[0] - width, *histogram.edges, histogram.edges[-1] + width]
    series = [Series(_("Pieces"), [0, *histogram.counts, 0], "bars")]
    if summary:
        series += _fits(summary, edges)
    shown = [in_units(edge, name, si) for edge in edges]
    return Chart(
        [(low + high) / 2 for low, high in pairwise(shown)],
        headed(name, si),
        [Pane(title, series, height=170, from_zero=True)],
        captions=[f"{low:,.6g} – {high:,.6g}" for low, high in pairwise(shown)],
    )


def _fits(summary: Summary, edges: Sequence[float]) -> Iterator[Series]:
    labels = {"normal": _("Normal"), "lognormal": _("Lognormal"), "weibull": _("Weibull")}
    for kind, counts in expected_counts(summary, edges).items():
        yield Series(labels[kind], counts, "curve", 1 + [*labels].index(kind))


def scatter_chart(
    moe: Floats,
    mor: Floats,
    line: tuple[float, float],
    si: bool,
    suspects: Collection[int] = (),
) -> Chart:
    """`suspects` counts the pieces from 0. A large cell is thinned, never of suspects."""
    both = np.flatnonzero(~np.isnan(moe + mor))
    order = both[np.argsort(moe[both], kind="stable")].tolist()
    every = -(-len(order) // _MOST_POINTS)
    kept = [i for place, i in enumerate(order) if place % every == 0 or i in suspects]
    strengths = [in_units(mor[i], "mor", si) for i in kept]
    fitted = [in_units(line[0] + line[1] * moe[i], "mor", si) for i in kept]
    series = [
        Series(_("Pieces"), strengths, "points"),
        Series(_("Least squares"), fitted, "curve", 1),
    ]
    marked = [y if i in suspects else None for i, y in zip(kept, strengths, strict=True)]
    if any(marked):
        series.append(Series(_("Suspect"), marked, "signal"))
    title = _("%s against MOE") % headed("mor", si)
    if every > 1:
        title += _(": one piece in %d, and every suspect") % every
    return Chart(
        [in_units(moe[i], "moe", si) for i in kept],
        headed("moe", si),
        [Pane(title, series, height=260, decimals=si)],
    )
