"""What a plan can detect, drawn beside the plan and beside the form that changes it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST, require_safe

from ingrade.standards import InputError, msr
from ingrade.ui.charts import Chart, Pane, Series
from ingrade.ui.requests import PageRequest
from qc.forms.plans import PlanForm
from qc.models import Line
from qc.views.common import visible_line

_TEMPLATE = "qc/insight/performance.html"
_TABLED = (-5, 0, 3, 5, 10)  # drops, in percent
_LONGEST_DRAWN = 10_000

Curve = Mapping[int, msr.Performance]  # by the drop in percent


class LumberForm(forms.Form):
    """The lumber that the plan is tried on."""

    break_rate = forms.FloatField(
        label=gettext_lazy("Pieces that break (%)"), min_value=0, max_value=100, required=False
    )
    lumber_cov = forms.FloatField(
        label=gettext_lazy("COV of E (%)"), min_value=1, max_value=50, required=False
    )


@dataclass(frozen=True)
class Row:
    drop: int
    figures: list[tuple[str, str]]  # each beside that of the version in force, if it differs


@require_safe
def of_version(request: PageRequest, code: str, number: int) -> HttpResponse:
    line = visible_line(request, code)
    plan = get_object_or_404(line.plans, number=number).plan
    return render(request, _TEMPLATE, _context(line, plan, LumberForm(request.GET)))


@require_POST
def of_form(request: PageRequest, code: str) -> HttpResponse:
    """Stores nothing."""
    line = visible_line(request, code)
    form = PlanForm(request.POST, line.plans.latest("number").plan)
    if not form.is_valid():
        return render(request, _TEMPLATE, {"faulty": form})
    return render(request, _TEMPLATE, _context(line, form.plan, LumberForm(request.POST)))


@lru_cache(maxsize=64)
def _curve(plan: msr.Plan, break_rate: float, cov: float) -> Curve:
    points = msr.plan_performance(plan, break_rate=break_rate, cov=cov)
    return {round(100 * point.drop): point for point in points}


def _context(line: Line, plan: msr.Plan, lumber: LumberForm) -> dict[str, Any]:
    if not lumber.is_valid():
        return {"faulty": lumber}
    percent, cov = lumber.cleaned_data["break_rate"], lumber.cleaned_data["lumber_cov"]
    break_rate = 0.01 if percent is None else percent / 100
    # One COV for both plans, so that they are compared on the same lumber.
    cov = float(plan.cov) if cov is None else cov / 100
    in_force = line.plan_version()
    other = in_force if in_force.is_approved and in_force.plan != plan else None
    try:
        curve = _curve(plan, break_rate, cov)
        before = _curve(other.plan, break_rate, cov) if other else None
    except InputError as error:
        return {"refusal": str(error)}
    rows = {drop: _row(drop, curve, before or curve) for drop in _TABLED}
    return {
        "other": other,
        "other_e": other and other.plan.e != plan.e,
        "break_rate": 100 * break_rate,
        "cov": 100 * cov,
        "rows": rows.values(),
        "sentences": _sentences(curve),
        "chart": _chart(curve, before),
    }


def _samples(count: float) -> str:
    if count >= msr.LONGEST_RUN:
        return f"≥ {msr.LONGEST_RUN:,}"
    return f"{count:.1f}" if count < 99.95 else f"{float(f'{count:.3g}'):,.0f}"


def _chance(share: float) -> str:
    """Never a flat 0 or 100, which would promise too much."""
    text = "< 1" if share < 0.005 else "> 99" if share >= 0.995 else f"{100 * share:.0f}"
    return f"{text} %".replace(" ", "\N{NO-BREAK SPACE}")


def _figures(point: msr.Performance) -> list[str]:
    runs = (point.run_length, point.cusum_run_length)
    return [*map(_samples, runs), *map(_chance, (point.retest_passes, point.qualification_passes))]


def _row(drop: int, curve: Curve, before: Curve) -> Row:
    pairs = zip(_figures(curve[drop]), _figures(before[drop]), strict=True)
    return Row(drop, [(new, "" if old == new else old) for new, old in pairs])


def _sentences(curve: Curve) -> list[str]:
    whole, cusum, retest, qualification = _figures(curve[0])
    caught = {f"drop{drop}": _samples(curve[drop].run_length) for drop in (3, 5, 10)}
    return [
        _(
            "Lumber exactly at grade signals by chance once in %(whole)s samples on average. "
            "The CUSUM alone would signal once in %(cusum)s."
        )
        % {"whole": whole, "cusum": cusum},
        _(
            "Mean E 3 %% under grade is caught in %(drop3)s samples on average, "
            "5 %% under in %(drop5)s, and 10 %% under in %(drop10)s."
        )
        % caught,
        _("At grade, %(retest)s of retests pass, and %(qualification)s of qualifications.")
        % {"retest": retest, "qualification": qualification},
    ]


def _chart(curve: Curve, before: Curve | None) -> Chart:
    drops = sorted(curve, reverse=True)

    def runs(of: Curve, name: str) -> list[float | None]:
        counts = (getattr(of[drop], name) for drop in drops)
        return [count if count <= _LONGEST_DRAWN else None for count in counts]

    def chances(of: Curve, name: str) -> list[float]:
        return [100 * getattr(of[drop], name) for drop in drops]

    signals = [
        Series(_("Whole plan"), runs(curve, "run_length"), "curve"),
        Series(_("CUSUM alone"), runs(curve, "cusum_run_length"), "curve", 1),
    ]
    passes = [
        Series(_("Retest"), chances(curve, "retest_passes"), "curve", 2),
        Series(_("Qualification"), chances(curve, "qualification_passes"), "curve", 3),
    ]
    if before:
        signals += [
            Series(_("Plan in force (dots)"), runs(before, "run_length"), "points"),
            Series(_("Its CUSUM (dots)"), runs(before, "cusum_run_length"), "points", 1),
        ]
        passes += [
            Series(_("Retest in force (dots)"), chances(before, "retest_passes"), "points", 2),
            Series(
                _("Its qualification (dots)"), chances(before, "qualification_passes"), "points", 3
            ),
        ]
    panes = [
        Pane(_("Samples to a signal, on average"), signals, 160, decimals=1, log=True),
        Pane(_("Chance of passing (%)"), passes, 130, from_zero=True),
    ]
    return Chart([-drop for drop in drops], _("Mean E, in % over or under the grade's"), panes)
