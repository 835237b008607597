"""The reports' pages on rounds and on the trend."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from ingrade.reports import Block, Facts, Grid, Heading, Paragraph, Plot, Row, Rule, Trace
from ingrade.ui.figures import figure, number
from monitoring import figures, trends
from monitoring.history import History
from monitoring.models import Round
from monitoring.standing import shortfall_of
from monitoring.trend_charts import Drawn

_CLAUSES = {"confirmation": "D1990 15.4", "reassessment": "D1990 16.1.1"}


def rounds(history: History, chosen: list[Round], si: bool) -> Iterator[Block]:
    for found in chosen:
        verdict = history.verdicts[found.pk]
        kind = found.get_purpose_display() if found.destructive else _("Nondestructive")
        yield Heading(f"{found}: {kind}", clause=_CLAUSES.get(found.purpose, "D1990 14.2.3"))
        facts: list[tuple[object, object]] = [
            (_("Closed"), _("%(day)s, by %(by)s") % {"day": verdict.on, "by": verdict.by}),
            (_("Baseline"), found.baseline),
        ]
        facts += [(_("Factor on E"), f"{found.e_factor:g}")] * (found.e_factor != 1)
        for batch in found.batches.all():
            data = batch.data_set.latest()
            left_out = data.exclusions.in_force().count()
            said = _("%(name)s: %(n)d pieces") % {"name": data, "n": data.piece_count}
            said += _(", of which %d are excluded") % left_out if left_out else ""
            facts.append((_("Void data") if data.is_void else _("Data"), said))
            facts += [(_("Corrected because"), data.reason)] * bool(data.reason)
            facts += [(_("Other test method"), batch.justification)] * bool(batch.justification)
        yield Facts(facts)
        if short := shortfall_of(history, found):
            yield Paragraph(short, "warn")
        if history.has_changed(found):
            said = _("The data were corrected after the decision, and now give another verdict.")
            yield Paragraph(f"{said} {found.result.error}", "bad")
        if found.is_periodic:
            for cell in found.result.cells:
                yield from _cell(found, cell, si)
        elif found.result.cells:
            yield _matrix(found.result.cells, si)
            yield from _cautions(found.result.cells)


def _matrix(cells: list[dict[str, Any]], si: bool) -> Grid:
    def medians(cell: dict[str, Any]) -> list[str]:
        sides = (cell["baseline"], cell["sample"])
        found = (side["levels"]["median"]["value"] if side else None for side in sides)
        return [figure(median, figures.kind_of(cell["property"]), si) for median in found]

    rows = [[cell["cell"], cell["levels"]["n"], *medians(cell), cell["verdict"]] for cell in cells]
    header = [_("Cell"), _("Pieces"), _("Baseline median"), _("Median"), _("Result")]
    return Grid(header, rows, "lrrrw", _("At standard conditions and the characteristic size"))


def _cell(found: Round, cell: dict[str, Any], si: bool) -> Iterator[Block]:
    yield Heading(cell["cell"], level=3)
    yield Paragraph(cell["verdict"], "bad" if cell["shifted"] else "good")
    advice = [(_("%s (advice)") % label, said) for label, said in figures.advice(cell, si)]
    yield Facts([*figures.findings(cell, si), *advice])
    yield from (Paragraph(said, "warn") for said in cell["disagreements"])
    header = ["", _("Pieces"), _("Mills"), _("Mean"), _("Median"), _("5th percentile")]
    label = figures.axis_label(cell, si)
    yield Grid(header, figures.level_rows(cell, si), "l", f"{label}, {figures.conditions(cell)}")
    plots = []
    # The plots may start a page, far from their heading.
    whole = _("%(round)s, %(cell)s: both distributions") % {"round": found, "cell": cell["cell"]}
    for title, top in ((whole, 1.0), (_("The lower tail"), figures.TAIL)):
        traces = [Trace(*curve, kind="steps") for curve in figures.curves(cell, si, top)]
        rules = [Rule("5 %", y=5)] * (top < 1)
        plots.append(Plot(title, label, _("Percent at or under"), traces, rules=rules))
    yield Row(plots)
    if regions := cell["regions"]:
        kind = figures.kind_of(cell["property"])
        rows = [
            [r["name"], r["n"], number(r["median"], kind, si), figures.signed_percent(r["change"])]
            for r in regions
        ]
        yield Grid([_("Region"), _("Pieces"), _("Median"), _("From the baseline")], rows)
    yield from _cautions([cell])


def _cautions(cells: list[dict[str, Any]]) -> Iterator[Block]:
    """One that holds for every cell is given once."""
    found: dict[str, list[str]] = {}
    for cell in cells:
        for check in figures.cautions(cell):
            said = f"{check['where']}: {check['detail']} ({check['clause']})"
            found.setdefault(said, []).append(cell["cell"])
    if lines := [
        said if len(own) == len(cells) else f"{', '.join(own)}. {said}"
        for said, own in found.items()
    ]:
        yield Paragraph("\n".join(lines), "note")


def trend(history: History, si: bool) -> Iterator[Block]:
    lines = [Drawn(line, si) for line in trends.lines(history) if line.points]
    if lines:
        yield Heading(_("Results over time"), clause="D1990 14.2.2")
    for drawn in lines:
        yield Heading(drawn.line.cell, level=3)
        yield Paragraph(drawn.line.sentence, "warn" if drawn.line.is_warning else "")
        if drawn.spans_a_year:
            yield _trend_plot(drawn)
        yield Grid(
            drawn.header, drawn.rows, "rlrwww", _("In %s, with 95 %% intervals") % drawn.unit
        )


def _trend_plot(drawn: Drawn) -> Plot:
    def trace(label: str, days: Any, values: Any, kind: Any) -> Trace:
        pairs = [(figures.year_of(d), v) for d, v in zip(days, values, strict=True) if v]
        return Trace(label, [x for x, _y in pairs], [y for _x, y in pairs], kind=kind)

    traces = [
        trace(_("Median"), drawn.days, drawn.level("median"), "points"),
        trace(_("Action level"), drawn.days, drawn.own("action_level"), "dashed"),
        trace(_("Trend"), drawn.fitted, drawn.fitted.values(), "line"),
    ]
    first, last = drawn.days[0].year + 1, max([*drawn.days, *drawn.fitted]).year
    ticks = {float(year): str(year) for year in range(first, last + 1, 1 + abs(last - first) // 10)}
    return Plot("", _("Year"), drawn.unit, traces[: 2 + bool(drawn.fitted)], x_ticks=ticks)
