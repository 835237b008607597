"""A cell's stored result, as the figures and charts that pages and reports show."""

from collections.abc import Iterator
from datetime import date
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from ingrade.standards.d1990.names import DESIGN_NAMES
from ingrade.ui import figures
from ingrade.ui.charts import Chart, Pane, Series

Cell = dict[str, Any]
TAIL = 0.2


def kind_of(name: str) -> str:
    """For `ingrade.ui.figures`, of a property."""
    return "moe" if name == "moe" else "stress"


def p_value(p: float | None) -> str:
    return figures.GAP if p is None else f"{p:.3g}"


def signed_percent(share: float | None) -> str:
    return figures.GAP if share is None else f"{100 * share:+.1f}\N{NO-BREAK SPACE}%"


def design_figure(value: float | None, kind: str, si: bool) -> str:
    return figures.figure(value, kind, si).replace("00\N{NO-BREAK SPACE}×", "\N{NO-BREAK SPACE}×")


def conditions(cell: Cell) -> str:
    if cell["property"] == "moe":
        return _("at 73 °F, 15 % moisture and a span of 17 to 1")
    return _("at 73 °F, 15 % moisture and the characteristic size, 7.25 by 144 in.")


def findings(cell: Cell, si: bool) -> Iterator[tuple[str, str]]:
    """The deciding test, and what it means in practice."""
    kind, found, implied = kind_of(cell["property"]), cell["comparison"], cell["implied"]

    def both(test: dict[str, float]) -> str:
        words = {"one": p_value(test["p_lower"]), "two": p_value(test["p_two_sided"])}
        return _("%(one)s one-sided, %(two)s two-sided") % words

    def figure(value: float) -> str:
        return figures.figure(value, kind, si)

    if found:
        shift = found["shift"]
        yield _("Wilcoxon p at standard conditions"), both(found["test"])
        yield _("Wilcoxon p as tested, unadjusted"), both(cell["as_tested"])
        ends = [figures.number(end, kind, si) for end in shift["interval"] or ()]
        interval = _(" (95 %% interval %s)") % _(" to ").join(ends) if ends else ""
        yield _("Shift from the baseline"), figure(shift["estimate"]) + interval
        if found["margin"] is not None:
            words = {"margin": signed_percent(found["margin"]), "at": figure(found["action_level"])}
            yield (
                _("Margin to the action level"),
                _("%(margin)s; it lies at a median of %(at)s") % words,
            )
    if implied:
        name = f"{DESIGN_NAMES[cell['property']].capitalize()} ({implied['size']})"
        value, published = (design_figure(implied[k], kind, si) for k in ("value", "published"))
        said = value if implied["value"] else _("None: a tolerance limit needs 28 pieces")
        if implied["published"]:
            yield (
                _("Implied %s") % name,
                _("%(said)s; published %(published)s") % {"said": said, "published": published},
            )
        else:
            yield _("Implied %s") % name, _("%s; no published value is recorded") % said


def advice(cell: Cell, si: bool) -> Iterator[tuple[str, str]]:
    test, implied = (cell["comparison"] or {}).get("mill_aware"), cell["implied"] or {}
    if test:
        said = _("p = %(p)s, from %(sample_mills)d mills against %(baseline_mills)d")
        yield _("Mill-aware test"), said % (test | {"p": p_value(test["p_lower"])})
    else:
        needs = _("Not run: it needs two named mills on each side, and mills that differ")
        yield _("Mill-aware test"), needs
    share = cell["within_mill_correlation"]
    yield _("Within-mill correlation"), _("Not estimated") if share is None else f"{share:.2f}"
    if implied.get("p_short") is None:
        yield _("One-sample test"), _("Not run: it needs the published value")
    else:
        words = {
            "p": p_value(implied["p_short"]),
            "what": _("mean") if cell["property"] == "moe" else _("5th percentile"),
            "needed": figures.figure(implied["needed"], kind_of(cell["property"]), si),
        }
        said = _("p = %(p)s for a %(what)s under the %(needed)s that the published value needs")
        yield _("One-sample test"), said % words


def sides(cell: Cell) -> list[tuple[str, Cell]]:
    named = ((_("Baseline"), cell["baseline"]), (_("This round"), cell["sample"]))
    return [(name, side) for name, side in named if side]


def level_rows(cell: Cell, si: bool) -> list[list[str]]:
    kind = kind_of(cell["property"])
    return [
        [name, f"{own['n']:,}", str(own["mills"] or figures.GAP)]
        + [figures.number(own[k]["value"], kind, si) for k in ("mean", "median", "p05")]
        for name, side in sides(cell)
        if (own := side["levels"])
    ]


def cautions(cell: Cell) -> list[dict[str, str]]:
    """Checks that failed or weren't run. One that holds for both sides is given once."""
    found: dict[tuple[str, str, str], list[str]] = {}
    for name, side in sides(cell):
        for check in side["diagnostics"]:
            if check["outcome"] != "passed" or check["name"] == "gqi":
                key = check["outcome"], check["clause"], check["detail"]
                found.setdefault(key, []).append(name)
    baseline, sample = cell["baseline"], cell["sample"]
    if baseline and len(baseline["species"]) > len(sample["species"]):
        mix = _("The baseline pools more species than this round has.")
        found["failed", "D1990 3.2.8", mix] = [_("This round")]
    return [
        {"outcome": outcome, "clause": clause, "detail": detail}
        | {"where": names[0] if len(names) == 1 else _("Both")}
        for (outcome, clause, detail), names in found.items()
    ]


def axis_label(cell: Cell, si: bool) -> str:
    return f"{cell['property'].upper()}, {figures.unit_label(kind_of(cell['property']), si)}"


def curves(cell: Cell, si: bool, top: float) -> list[tuple[str, list[float], list[float]]]:
    """Each side's values, and the percent of its pieces at or under each, as far as `top`."""
    scale, found = figures.converted(1, kind_of(cell["property"]), si), []
    for name, side in sides(cell):
        kept = max(2, int(np.searchsorted(side["shares"], top, "right")))
        values = [round(value * scale, 4) for value in side["values"][:kept]]
        found.append((name, values, [100 * share for share in side["shares"][:kept]]))
    return found


def distribution_charts(cell: Cell, si: bool) -> list[Chart]:
    charts = []
    for title, top in ((_("Both distributions"), 1.0), (_("The lower tail, magnified"), TAIL)):
        drawn = curves(cell, si, top)
        x = sorted({value for _name, values, _shares in drawn for value in values})
        series = [
            Series(name, [*map(dict(zip(values, shares, strict=True)).get, x)], "steps", colour)
            for (name, values, shares), colour in zip(drawn[::-1], (1, 0), strict=False)
        ][::-1]
        series += [Series(_("Percentile"), [5.0] * len(x), "guide")] * (top < 1)
        pane = Pane(_("%s: percent of pieces at or under") % title, series, 220, from_zero=True)
        charts.append(Chart(x, axis_label(cell, si), [pane]))
    return charts


def year_of(day: date) -> float:
    return day.year + (day.timetuple().tm_yday - 1) / 366


def shown(cell: Cell, si: bool) -> Cell:
    """For monitoring/cell.html."""
    return cell | {
        "kind": kind_of(cell["property"]),
        "conditions": conditions(cell),
        "findings": list(findings(cell, si)),
        "advice": list(advice(cell, si)),
        "level_rows": level_rows(cell, si),
        "cautions": cautions(cell),
        "charts": distribution_charts(cell, si),
        "steps": steps_of(cell),
    }


def steps_of(cell: Cell) -> list[dict[str, Any]]:
    adjusting = [
        step | {"title": f"{name}: {step['title']}"}
        for name, side in sides(cell)
        for step in side["steps"]
    ]
    return adjusting + [s for k in ("comparison", "implied") if cell[k] for s in cell[k]["steps"]]
