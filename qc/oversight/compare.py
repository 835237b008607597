"""One grade, across the plants that make it."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from django import forms
from django.db.models import Count, QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from ingrade.standards import msr
from ingrade.standards.msr.record import Record, record_of
from ingrade.ui.forms import offer
from ingrade.ui.requests import PageRequest
from qc.models import Episode, Grade, Line, Result
from qc.standing import Standing, standings_of

_WIDTH, _MARGIN = 260, 8
_PERIODS = [(30, _("30 days")), (90, _("90 days")), (365, _("A year"))]


class CompareForm(forms.Form):
    grade = forms.ModelChoiceField(
        Grade.objects.none(), label=_("Grade"), to_field_name="name", empty_label=None
    )
    days = forms.TypedChoiceField(label=_("Period"), choices=_PERIODS, coerce=int)


@dataclass
class Compared:
    line: Line
    standing: Standing
    record: Record
    episodes: int
    drawn: dict[str, str] | None = None


@require_safe
def compare(request: PageRequest) -> HttpResponse:
    lines = Line.objects.visible_to(request.user).filter(scl_product=None)
    made = lines.values_list("grade__name").annotate(n=Count("pk")).order_by("-n", "grade__name")
    if (commonest := made.first()) is None:
        return render(request, "oversight/compare.html")
    form = CompareForm({"grade": commonest[0], "days": "90"} | request.GET.dict())
    offer(form, "grade", Grade.objects.filter(pk__in=lines.values("grade")))
    if not form.is_valid():
        return render(request, "oversight/compare.html", {"form": form})
    grade, days = form.cleaned_data["grade"], form.cleaned_data["days"]
    rows = compared(lines.filter(grade=grade), timezone.now() - timedelta(days=days))
    context = {"form": form, "grade": grade, "rows": rows, "level": _draw(rows, grade.e)}
    return render(request, "oversight/compare.html", context)


def compared(lines: QuerySet[Line], since: datetime) -> list[Compared]:
    """Lowest mean E first. Only routine samples count: retests follow bad results."""
    routine = Result.objects.filter(line__in=lines, tested_at__gte=since, result=msr.Result.NONE)
    counts = defaultdict(list)
    for pk, *row in routine.order_by().values_list(
        "line", "measured", "moe_sum", "low", "proofed", "broken"
    ):
        counts[pk].append(row)
    # As in reports, a hold counts even if its signal was corrected away.
    signalled = Episode.objects.filter(line__in=lines, started_at__gte=since)
    episodes = dict(signalled.order_by().values_list("line").annotate(n=Count("pk")))
    rows = [
        Compared(
            line,
            standing,
            record_of(*np.array(counts[line.pk], dtype=np.int64).reshape(-1, 5).T),
            episodes.get(line.pk, 0),
        )
        for line, standing in standings_of(lines.select_related("plant__organisation"))
    ]
    return sorted(rows, key=lambda row: (row.record.mean is None, row.record.mean))


def _draw(rows: list[Compared], e: int) -> str:
    """Put every line's interval on one scale, and return the place of the grade's E."""
    ends = [v for row in rows for v in (row.record.mean, *(row.record.interval or ())) if v]
    low, high = min([0.98 * e, *ends]), max([1.02 * e, *ends])

    def across(value: float) -> str:
        return f"{_MARGIN + (value - low) / (high - low) * (_WIDTH - 2 * _MARGIN):.1f}"

    for row in rows:
        if (mean := row.record.mean) is not None:
            left, right = row.record.interval or (mean, mean)
            row.drawn = {"mean": across(mean), "left": across(left), "right": across(right)}
    return across(e)
