"""One test's stored results as a chart."""

from collections.abc import Iterator, Sequence

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ingrade.standards.d5456.control import Measure, Plan, QaTest, Signal
from ingrade.ui.charts import Chart, Pane, Series
from qc.kinds import Point
from qc.models import Line
from qc.scl import wording
from qc.scl.models import SclResult
from qc.scl.program import plan_of


def points_of(results: QuerySet[SclResult]) -> list[Point]:
    """Of one test's results."""
    rows = list(results.values_list("pk", "test", "is_retest", "figures"))
    measures = QaTest(rows[0][1]).measures if rows else ()
    points: list[Point] = []
    for key, _test, is_retest, figures in rows:
        found = [figures.get(measure, {}) for measure in measures]
        values = [each.get(name) for each in found for name in ("mean", "cusum")]
        values += [min(each.get("adjusted", ()), default=None) for each in found]
        points.append((key, is_retest or any(each.get("signals") for each in found), values))
    return points


def control_chart(line: Line, results: Sequence[SclResult], *, si: bool) -> Chart | None:
    """`results` are in order, with their samples. Each point has the limits that judged it."""
    if not results:
        return None
    versions = {version.pk: plan_of(version) for version in line.plans.all()}
    plans = [versions[result.version_id] for result in results]
    times = [result.tested_at.astimezone(line.plant.zone) for result in results]
    measures = QaTest(results[0].test).measures
    return Chart(
        x=list(range(len(results))),
        x_label=_("Samples in order"),
        panes=[pane for measure in measures for pane in _panes(measure, results, plans, si)],
        ticks=[f"{time:%Y-%m-%d}" for time in times],
        captions=[
            f"{_('Lot')} {r.sample.lots[0]}, {time:%Y-%m-%d %H:%M}: {r.get_outcome_display()}"
            for r, time in zip(results, times, strict=True)
        ],
        links=[result.sample.get_absolute_url() for result in results],
    )


def _panes(
    measure: Measure, results: Sequence[SclResult], plans: Sequence[Plan], si: bool
) -> Iterator[Pane]:
    found = [result.figures.get(measure, {}) for result in results]

    def shown(values: Sequence[wording.Number | None]) -> list[float | None]:
        return [None if v is None else wording.converted(v, measure, si) for v in values]

    def limit(name: str) -> list[float | None]:
        return shown([getattr(plan.limits[measure], name) for plan in plans])

    def where(keep: Sequence[bool], values: Sequence[float | None]) -> list[float | None]:
        return [value if kept else None for kept, value in zip(keep, values, strict=True)]

    def fired(*signals: Signal) -> list[bool]:
        return [bool(set(signals) & set(each.get("signals", ()))) for each in found]

    is_retest = [result.is_retest for result in results]
    means = shown([each.get("mean") for each in found])
    lowest = shown([min(each.get("adjusted", ()), default=None) for each in found])
    by_piece = any(limit("least_piece"))
    on_mean = where(fired(Signal.LOW_MEAN, Signal.HIGH_MEAN), means)
    on_piece = where(fired(Signal.LOW_PIECE), lowest)
    signals = [a if b is None else b for a, b in zip(on_mean, on_piece, strict=True)]
    series = [
        Series(_("Sample mean"), where([not each for each in is_retest], means), "line"),
        Series(_("Lowest piece"), lowest if by_piece else [], "points", 2),
        Series(_("Re-examination"), where(is_retest, means), "mark", 1),
        Series(_("Piece limit"), limit("least_piece"), "limit"),
        Series(_("Low mean"), limit("least_mean"), "guide" if by_piece else "limit"),
        Series(_("High mean"), limit("most_mean"), "limit"),
        Series(_("Signal"), signals, "signal"),
    ]
    drawn = [each for each in series if any(value is not None for value in each.values)]
    yield Pane(wording.heading(measure, si), drawn, 170, decimals=wording.shown_as(measure, si)[1])
    sums = [each.get("cusum") for each in found]
    if any(total is not None for total in sums):
        series = [
            Series(_("Sum"), sums, "line"),
            Series(_("Limit"), [float(plan.cusum_h) for plan in plans], "limit"),
            Series(_("Signal"), where(fired(Signal.DRIFT), sums), "signal"),
        ]
        title = _("CUSUM of %s under its target (standard errors)") % wording.MEASURES[measure]
        yield Pane(title, series, 80, decimals=1, from_zero=True)
