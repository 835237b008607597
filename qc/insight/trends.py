"""A line's Trends tab: early warning over a period, and the strength that its proof loads show."""

from collections.abc import Iterable, Sequence
from datetime import datetime, time, timedelta
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from ingrade.standards import msr
from ingrade.ui import figures
from ingrade.ui.charts import Chart, Pane, Series
from ingrade.ui.forms import DayField
from ingrade.ui.registry import render_panels
from ingrade.ui.requests import PageRequest
from qc.checks.history import Plans
from qc.insight import record
from qc.models import Line, Sample
from qc.standing import standing_of
from qc.views.common import visible_line

_MOST_READ = 12_000  # samples in each mode: ten years of three shifts
_CHARTED = 1500
_LISTED = 12
_TONES = {msr.Finding.MEETS: "good", msr.Finding.UNPROVEN: "idle", msr.Finding.UNDER: "bad"}


class DaysForm(forms.Form):
    first = DayField(label=gettext_lazy("From"), required=False)
    last = DayField(label=gettext_lazy("To"), required=False)

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and first > last:
            self.add_error("last", _("The period ends before it begins."))

    def bounds(self, line: Line) -> dict[str, datetime]:
        """As lookups on a sample."""
        first, last = self.cleaned_data["first"], self.cleaned_data["last"]
        days = {"tested_at__gte": first, "tested_at__lt": last and last + timedelta(days=1)}
        return {k: datetime.combine(day, time(), line.plant.zone) for k, day in days.items() if day}


@require_safe
def trends_page(request: PageRequest, code: str) -> HttpResponse:
    line = visible_line(request, code)
    period = DaysForm(request.GET if {"first", "last"} & set(request.GET) else _last_year(line))
    may_warn = record.may_warn(line)
    context = {
        "line": line,
        "tab": "trends",
        "period": period,
        "standing": standing_of(line),
        "may_warn": may_warn,
        "warnings": record.current_warnings(line) if may_warn else (),
        "panels": render_panels("trends", request, line),
    }
    if period.is_valid():
        context |= _findings(line, period.bounds(line), si=request.user.si)
    return render(request, "qc/insight/trends.html", context)


def _last_year(line: Line) -> dict[str, str]:
    """Up to the latest sample, so that an idle line's page isn't empty."""
    newest = line.samples.current().order_by("tested_at").last()
    if newest is None:
        return {}
    return {"first": str(line.plant.day_of(newest.tested_at) - timedelta(days=365))}


def _findings(line: Line, bounds: dict[str, datetime], *, si: bool) -> dict[str, Any]:
    plans, bending = Plans(line), record.in_bending(line)
    keys = record.latest(bending.filter(**bounds), _MOST_READ)
    since = bounds.get("tested_at__gte")
    is_cut = len(keys) == _MOST_READ
    earlier = bending.filter(tested_at__lt=since) if since and not is_cut else bending.none()
    lead_in = record.latest(earlier, record.LEAD_IN)
    stretch, wanted = record.read(line, plans, [*lead_in, *keys]), set(keys)
    points = [point for point in record.points_of(line, plans, stretch) if point.sample in wanted]

    strengths = [(_("Bending"), record.strength_of(plans, stretch, len(lead_in), msr.Mode.BENDING))]
    pulled = line.samples.current().filter(mode=msr.Mode.TENSION, **bounds)
    in_tension = record.read(line, plans, record.latest(pulled, _MOST_READ))
    strengths.append((_("Tension"), record.strength_of(plans, in_tension, 0, msr.Mode.TENSION)))

    charted = points[-_CHARTED:]
    warned = [point for point in points if point.warnings]
    listed = warned[::-1][:_LISTED]
    links = _links([*charted, *listed])
    return {
        "most_read": _MOST_READ if is_cut or len(in_tension.times) == _MOST_READ else None,
        "count": len(points),
        "charted": len(charted),
        "chart": _chart(line, charted, links, si=si) if charted else None,
        "warned": len(warned),
        "listed": [(point, links[point.sample]) for point in listed],
        "strengths": [
            (title, found, _TONES[found.finding])
            for title, found in strengths
            if found and found.pieces
        ],
    }


def _links(points: Iterable[record.Point]) -> dict[int, str]:
    samples = Sample.objects.filter(pk__in=[point.sample for point in points])
    return {pk: reverse("qc:sample", args=[uuid]) for pk, uuid in samples.values_list("pk", "uuid")}


def _chart(line: Line, points: Sequence[record.Point], links: dict[int, str], *, si: bool) -> Chart:
    def shown(values: Iterable[float]) -> list[float]:
        return [round(figures.converted(value, "moe", si), 5) for value in values]

    def marks(sign: msr.Sign, values: Sequence[float | None]) -> Series:
        warned = (any(warning.sign == sign for warning in point.warnings) for point in points)
        marked = [value if is_on else None for is_on, value in zip(warned, values, strict=True)]
        return Series(_("Warning"), marked, "mark", 1)

    grade_e = Series(_("Grade E"), shown(point.plan.e for point in points), "guide")
    ewma, means = shown(p.ewma for p in points), shown(p.mean for p in points)
    cov = [None if point.cov is None else round(100 * point.cov, 3) for point in points]
    under = [
        Series(label, shown(point.plan.e - times * point.error for point in points), "guide")
        for times, label in ((1, _("1 SE under")), (2, _("2 SE under")))
    ]
    unit = figures.unit_label("moe", si)
    panes = [
        Pane(
            _("Smoothed mean E (EWMA, %s)") % unit,
            [Series(_("EWMA"), ewma, "curve"), grade_e, marks(msr.Sign.EWMA, ewma)],
            150,
            decimals=3 - si,
        ),
        Pane(
            _("Run rules on sample means (%s)") % unit,
            [Series(_("Sample mean"), means, "line"), grade_e, *under, marks(msr.Sign.RUN, means)],
            170,
            decimals=3 - si,
        ),
        Pane(
            _("COV of E over the last 20 samples (%)"),
            [
                Series(_("COV"), cov, "curve", 3),
                Series(_("Assumed"), [float(100 * point.plan.cov) for point in points], "guide"),
                marks(msr.Sign.COV, cov),
            ],
            120,
            decimals=1,
        ),
    ]
    times = [point.at.astimezone(line.plant.zone) for point in points]
    return Chart(
        x=list(range(len(points))),
        x_label=_("Routine samples in order"),
        panes=panes,
        ticks=[f"{at:%Y-%m-%d}" for at in times],
        captions=[f"{at:%Y-%m-%d %H:%M}" for at in times],
        links=[links[point.sample] for point in points],
    )
