from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle

from django.utils.translation import gettext as _

from ingrade.issued.periods import DAY, Period
from ingrade.reports import Block, Paragraph, Plot, Row, Rule, Sheet, Trace, plots_of
from ingrade.ui.charts import Chart, Pane, Series
from qc.reports.record import Record

CHARTED = 1500
_SIZES = ((6, 105), (4, 85))  # ticks and height, across the page and across half of it


def control_charts(
    record: Record, results: Sequence[object], *, brief: bool = False
) -> Iterator[Block]:
    """The charts of the line's own page. `brief` keeps two panes, and any with a signal."""
    if len(results) > CHARTED:
        yield Paragraph(_("The charts show the last %s samples.") % f"{CHARTED:,}", "note")
    charts = record.reporter.charts(results[-CHARTED:]) if results else []
    wide, narrow = ([p for chart in charts for p in _plots(chart, *size)] for size in _SIZES)
    if not brief:
        yield from wide[:2]
    signalled = [p for p in narrow[2:] if any(trace.kind == "crosses" for trace in p.traces)]
    if paired := [*narrow[:2], *signalled] if brief else narrow[2:]:
        yield Row(paired)


def _plots(chart: Chart, ticks: int, height: int) -> Iterator[Plot]:
    """Paper has no cursor, so a limit is named where it is drawn, and guides differ in colour."""
    for pane, plot in zip(chart.panes, plots_of(chart, most_ticks=ticks), strict=True):
        traces, rules, greys = [], [], cycle((4, 2))
        for series, trace in zip(pane.series, plot.traces, strict=True):
            levels = set(series.values)
            if series.style == "limit" and len(levels) == 1:
                rules.append(Rule(_with_level(series, pane), y=series.values[0]))
            elif series.style == "guide":
                guide = replace(trace, label=_with_level(series, pane), colour=next(greys))
                if len(chart.x) == 1:  # one point draws no line
                    guide = replace(guide, x=[-0.5, 0.5], y=[*series.values] * 2)
                traces.append(guide)
            elif trace.kind == "line" and len(series.values) - series.values.count(None) == 1:
                traces.append(replace(trace, kind="points"))
            elif levels != {None}:
                traces.append(trace)
        yield replace(plot, traces=traces, rules=rules, height=height)


def _with_level(series: Series, pane: Pane) -> str:
    level, *others = set(series.values)
    return (
        str(series.label)
        if others or level is None
        else f"{series.label} {level:,.{pane.decimals}f}"
    )


def by_day(records: Sequence[Record], period: Period) -> tuple[Plot, Sheet]:
    """Samples and signals on each of the plants' own days."""
    days = [period.first + n * DAY for n in range((period.last - period.first).days + 1)]
    samples, signals = dict.fromkeys(days, 0), dict.fromkeys(days, 0)
    for record in records:
        for test in record.tests:
            day = record.local(test.sample.tested_at).date()
            samples[day] += 1
            signals[day] += test.badge.tone == "bad"
    edges = [n - 0.5 for n in range(len(days) + 1)]
    traces = [
        Trace(_("Samples"), edges, list(samples.values()), "bars"),
        Trace(_("Signals"), range(len(days)), [n or None for n in signals.values()], "crosses"),
    ]
    ticks: dict[float, str] = {n: str(days[n]) for n in range(0, len(days), len(days) // 6 + 1)}
    rows = [(day, samples[day], signals[day]) for day in days]
    return (
        Plot(_("Samples and signals by day"), "", _("Samples"), traces, x_ticks=ticks, height=80),
        Sheet(_("Days"), [_("Day"), _("Samples"), _("Signals")], rows, charted=[1, 2]),
    )
