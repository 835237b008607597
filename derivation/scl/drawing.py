"""The charts of a qualification."""

import numpy as np
from django.utils.translation import gettext as _

from ingrade.standards.d5456 import Fit, VolumeEffect
from ingrade.ui import figures
from ingrade.ui.charts import Chart, Pane, Series


def fit_chart(fit: Fit, si: bool) -> Chart:
    """The cumulative frequency plot of 7.2.1.2."""
    xs = np.unique(np.concatenate([fit.values, fit.fitted]))
    shares = (100 * fit.probabilities).tolist()
    tested, fitted = (
        dict(zip(ys.tolist(), shares, strict=True)) for ys in (fit.values, fit.fitted)
    )
    series = [
        Series(_("Tests"), [tested.get(x) for x in xs.tolist()], "points"),
        Series(_("Fit"), [fitted.get(x) for x in xs.tolist()], "curve", 1),
    ]
    return Chart(
        [figures.converted(x, "stress", si) for x in xs.tolist()],
        _("Strength (%s)") % figures.unit_label("stress", si),
        [Pane(_("Cumulative frequency (%)"), series, height=260, decimals=1)],
    )


def volume_chart(found: VolumeEffect, si: bool) -> Chart:
    means = dict(found.means)
    grid = np.linspace(min(means), max(*means, found.check_size), 40).tolist()
    sizes = sorted({*means, *grid})

    def curve(exponent: float) -> list[float]:
        stresses = (found.mean_at(size, exponent) for size in sizes)
        return [figures.converted(stress, "stress", si) for stress in stresses]

    tested = [figures.converted(means[z], "stress", si) if z in means else None for z in sizes]
    series = [
        Series(_("Theoretical"), curve(found.theoretical), "curve", 4),
        Series(_("Empirical"), curve(found.empirical), "curve", 1),
        Series(_("Adopted"), curve(found.exponent), "curve", 2),
        Series(_("Tests"), tested, "mark"),
    ]
    title = _("Mean strength (%s)") % figures.unit_label("stress", si)
    return Chart(
        [figures.converted(size, "length", si) for size in sizes],
        _("Size (%s)") % figures.unit_label("length", si),
        [Pane(title, series, height=260, decimals=int(si))],
    )
