"""A line's stored results as a chart."""

from collections.abc import Sequence
from fractions import Fraction

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ingrade.standards import msr
from ingrade.ui import figures
from ingrade.ui.charts import Chart, Pane, Series
from qc.kinds import Point
from qc.models import Line, Result
from qc.wording import badge_of


def points_of(results: QuerySet[Result]) -> list[Point]:
    fields = ("pk", "signals", "result", "moe_sum", "measured", "cusum", "low", "broken")
    return [
        (key, bool(signals or retest), (total / count if count else None, cusum, low, broken))
        for key, signals, retest, total, count, cusum, low, broken in results.values_list(*fields)
    ]


def control_chart(line: Line, results: Sequence[Result], *, si: bool) -> Chart:
    """`results` are in order, with their samples. Each point has the limits that judged it."""
    versions = {version.pk: version.plan for version in line.plans.all()}
    plans = [versions[result.version_id] for result in results]
    is_routine = [result.result == msr.Result.NONE for result in results]

    def shown(values: Sequence[Fraction | int | None], kind: str) -> list[float | None]:
        return [None if value is None else figures.converted(value, kind, si) for value in values]

    def where(keep: Sequence[bool], values: Sequence[float | None]) -> list[float | None]:
        return [value if kept else None for kept, value in zip(keep, values, strict=True)]

    def signals(flags: msr.Signal, values: Sequence[float | None]) -> Series:
        fired = [bool(result.signals & flags) for result in results]
        return Series(_("Signal"), where(fired, values), "signal")

    means = shown([result.mean for result in results], "moe")
    sums = shown([result.sum for result in results], "stress")
    low = where(is_routine, [result.low if result.measured else None for result in results])
    broken = where(is_routine, [result.broken if result.proofed else None for result in results])
    mean_series = [
        Series(_("Sample mean"), where(is_routine, means), "line"),
        Series(_("Grade E"), shown([plan.e for plan in plans], "moe"), "guide"),
        Series(_("Reference"), shown([plan.cusum_reference for plan in plans], "moe"), "guide"),
        signals(msr.Signal.MEAN_E, means),
    ]
    if not all(is_routine):
        tests = where([not routine for routine in is_routine], means)
        mean_series.append(Series(_("Retest or qualification"), tests, "mark", 1))
    panes = [
        Pane(_("Mean E (%s)") % figures.unit_label("moe", si), mean_series, 150, decimals=3 - si),
        Pane(
            _("CUSUM of mean E under the reference (%s)") % figures.unit_label("stress", si),
            [
                Series(_("Sum"), sums, "line"),
                Series(_("Limit"), shown([plan.cusum_limit for plan in plans], "stress"), "limit"),
                signals(msr.Signal.MEAN_E, sums),
            ],
            150,
            from_zero=True,
        ),
        Pane(
            _("Pieces under the minimum E"),
            [
                Series(_("Low pieces"), low, "bars", 1),
                Series(_("Signal at"), [plan.low_in_sample for plan in plans], "limit"),
                signals(msr.Signal.MIN_E, low),
            ],
            75,
            from_zero=True,
        ),
        Pane(
            _("Pieces broken under the proof load"),
            [
                Series(_("Breaks"), broken, "bars", 3),
                Series(_("Signal at"), [plan.breaks_in_sample for plan in plans], "limit"),
                signals(msr.Signal.BENDING | msr.Signal.TENSION, broken),
            ],
            75,
            from_zero=True,
        ),
    ]
    times = [result.tested_at.astimezone(line.plant.zone) for result in results]
    return Chart(
        x=list(range(len(results))),
        x_label=_("Samples in order"),
        panes=panes,
        ticks=[f"{time:%Y-%m-%d}" for time in times],
        captions=[
            f"{result.sample.label} {time:%Y-%m-%d %H:%M}: {badge_of(result, plan).text}".strip()
            for result, plan, time in zip(results, plans, times, strict=True)
        ],
        links=[result.sample.get_absolute_url() for result in results],
    )
