from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from ingrade.issued.periods import DAY, Period
from ingrade.reports import Block, Paragraph, Plot, Row, Sheet, Trace, plots_of
from qc.reports.record import Record

CHARTED = 1500


def control_charts(
    record: Record, results: Sequence[object], *, brief: bool = False
) -> Iterator[Block]:
    """The charts of the line's own page. `brief` keeps the first two panes of the first."""
    if len(results) > CHARTED:
        yield Paragraph(_("The charts show the last %s samples.") % f"{CHARTED:,}", "note")
    charts = record.reporter.charts(results[-CHARTED:]) if results else []
    plots = [replace(plot, height=85) for chart in charts for plot in plots_of(chart)]
    if brief and plots:
        yield Row(plots[:2])
    elif plots:
        yield from (replace(plot, height=105) for plot in plots[:2])
        yield Row(plots[2:])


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
