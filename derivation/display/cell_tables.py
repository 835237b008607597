"""The summarizing statistics of D1990 5.1.1, for pages and the report alike."""

from collections.abc import Callable, Sequence

from django.utils.translation import gettext as _

from derivation.display.columns import shown, unit_of
from ingrade.reports import Grid
from ingrade.standards import d1990
from ingrade.standards.d1990.gqi import ASSIGNED
from ingrade.standards.statistics import OrderStatistic
from ingrade.ui.figures import GAP
from ingrade.ui.templatetags.ui import percent

Cells = Sequence[d1990.CellResult]
Namer = Callable[[d1990.CellResult], object]


def _name(cell: d1990.CellResult) -> object:
    return cell.name


def units_note(si: bool) -> str:
    units = {"stress": unit_of("mor", si), "moe": unit_of("moe", si).removeprefix("× ")}
    note = _(
        "At 73 °F and 15 %% moisture, at the tested size. Strengths are in %(stress)s, and MOE "
        "in %(moe)s. Intervals have 75 %% confidence; a tolerance limit has 95 %% content at "
        "75 %% confidence."
    )
    return note % units


def _ranked(found: OrderStatistic | None, name: str, si: bool) -> str:
    return "≥ " * found.censored + shown(found.at_least, name, si) if found else GAP


def statistics(cells: Cells, si: bool, named: Namer = _name) -> Grid:
    rows = []
    for cell in cells:
        of, name = cell.summary, cell.property
        rows.append(
            [
                named(cell),
                f"{of.n:,}",
                shown(of.mean, name, si),
                "–".join(shown(end, name, si) for end in of.mean_interval or ()) or GAP,
                _ranked(of.median, name, si),
                shown(of.sd, name, si),
                percent(of.cov),
                _ranked(of.p05, name, si),
                "–".join(_ranked(end, name, si) for end in of.p05_interval or ()) or GAP,
                _ranked(of.nonparametric, name, si),
            ]
        )
    middle = [_("Cell"), "n", _("Mean"), _("Interval"), _("Median"), _("SD"), _("COV")]
    return Grid([*middle, _("5th pct."), _("Interval"), _("Tol. limit")], rows, "w")


def pooled(found: d1990.Derivation, si: bool) -> Grid:
    """Of the pieces of all sizes that set each tested value (GTR-126 D.10)."""
    cells = [
        d1990.CellResult(
            f"{grade} {name.upper()}", "", grade, "", name, None, 1, value.summary, None, ()
        )
        for grade, own in found.characteristic.items()
        for name, value in own.items()
        if value.summary
    ]
    return statistics(cells, si)


def fits(cells: Cells, si: bool, named: Namer = _name) -> Grid:
    rows = []
    for cell in cells:
        of, name = cell.summary, cell.property
        normal, logs, weibull = of.normal, of.lognormal, of.weibull
        rows.append(
            [
                named(cell),
                shown(normal.value if normal else None, name, si),
                f"{logs.mean:.4f}" if logs else GAP,
                f"{logs.sd:.4f}" if logs else GAP,
                shown(logs.value if logs else None, name, si),
                f"{weibull.shape:.3f}" if weibull else GAP,
                shown(weibull.scale if weibull else None, name, si),
                shown(weibull.p05 if weibull else None, name, si),
            ]
        )
    lognormal = [_("Mean of ln psi"), _("SD of ln"), _("Lognormal limit")]
    weibull_ = [_("Weibull shape"), _("Scale"), _("5th pct.")]
    return Grid([_("Cell"), _("Normal limit"), *lognormal, *weibull_], rows, "w")


def grade_quality(cells: Cells) -> Grid:
    """MOE takes the GQI of a strength cell, where there is one."""
    strengths = {(cell.species, cell.grade, cell.size) for cell in cells if cell.property != "moe"}
    rows = [
        [cell.name, ASSIGNED[cell.grade], f"{cell.gqi:.1f}", f"{cell.gqi_factor:.4f}"]
        for cell in cells
        if cell.gqi is not None
        and (cell.property != "moe" or (cell.species, cell.grade, cell.size) not in strengths)
    ]
    return Grid([_("Cell"), _("Assigned GQI"), _("Observed GQI"), _("Factor")], rows)
