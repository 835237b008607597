"""An SCL line's past: each test's long chart, its samples, and what was decided."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from ingrade.ui.requests import PageRequest
from qc import thinning
from qc.scl.control_chart import control_chart
from qc.scl.views.common import scl_line
from qc.scl.views.line import chosen_test
from qc.scl.views.tables import result_rows
from qc.views.history import PeriodForm, past_of


@require_safe
def history(request: PageRequest, code: str) -> HttpResponse:
    line = scl_line(request, code)
    context, period = chosen_test(request, line), PeriodForm(request.GET)
    results = period.results(line).filter(test=context["test"])
    charted = thinning.charted(line, results)
    page = Paginator(results, 50).get_page(request.GET.get("page"))
    context |= {
        "period": period,
        "chart": control_chart(line, charted, si=request.user.si),
        "charted": len(charted),
        "page": page,
        "rows": result_rows(page),
    }
    return render(request, "scl_qc/history.html", context | past_of(line))
