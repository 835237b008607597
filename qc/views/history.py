"""A line's past: the long chart, every sample, and what was decided."""

from datetime import datetime, time, timedelta
from functools import partial
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from ingrade.archives.downloads import archive_page
from ingrade.ui.forms import DayField
from ingrade.ui.requests import PageRequest
from qc import thinning
from qc.archives.periods import archive_of
from qc.control_chart import control_chart
from qc.entries import EARLIEST
from qc.models import Line
from qc.standing import standing_of
from qc.views.common import visible_line
from qc.views.tables import result_rows


class PeriodForm(forms.Form):
    first = DayField(label=_("From"), required=False)
    last = DayField(label=_("To"), required=False)

    def results(self, line: Line) -> QuerySet[Any]:
        results = line.kind.results(line).select_related("sample").reverse()
        if not self.is_valid():
            return results
        if first := self.cleaned_data["first"]:
            results = results.filter(
                tested_at__gte=datetime.combine(first, time(), line.plant.zone)
            )
        if last := self.cleaned_data["last"]:
            end = datetime.combine(last + timedelta(days=1), time(), line.plant.zone)
            results = results.filter(tested_at__lt=end)
        return results


@require_safe
def history(request: PageRequest, code: str) -> HttpResponse:
    line = visible_line(request, code)
    period = PeriodForm(request.GET)
    results = period.results(line)
    charted = thinning.charted(line, results)
    page = Paginator(results, 50).get_page(request.GET.get("page"))
    context = {
        "period": period,
        "chart": control_chart(line, charted, si=request.user.si) if charted else None,
        "charted": len(charted),
        "page": page,
        "rows": result_rows(line, page),
    }
    return render(request, "qc/history.html", context | past_of(line))


def past_of(line: Line) -> dict[str, Any]:
    return {
        "line": line,
        "tab": "history",
        "standing": standing_of(line),
        "changed": line.samples.changed_since(EARLIEST)[:20],
        "decisions": line.decisions.select_related("by", "episode", "sample").reverse()[:20],
    }


@require_safe
def archive(request: PageRequest, code: str) -> HttpResponse:
    line, period = visible_line(request, code), PeriodForm(request.GET)
    back = reverse("qc:history", args=[code], query=request.GET)
    if not period.is_valid():
        return redirect(back)
    build = partial(archive_of, line, period.cleaned_data["first"], period.cleaned_data["last"])
    return archive_page(request, build, line.organisation, back)
