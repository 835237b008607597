"""The program over the years: its trend, its timeline, its report and its files."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_safe

from ingrade.errors import Refused
from ingrade.facts import files
from ingrade.reports import download
from ingrade.ui.requests import PageRequest
from monitoring import timeline, trends
from monitoring.actions.record import require_checked
from monitoring.history import History, today
from monitoring.reports.corroboration import corroboration_pdf
from monitoring.standing import progress, waiting_notice
from monitoring.trend_charts import Drawn
from monitoring.views.common import program_page, visible_program


@require_safe
def trend(request: PageRequest, pk: int) -> HttpResponse:
    history = History(visible_program(request, pk))
    if history.is_pending:
        return program_page(request, history, "trend", waiting=waiting_notice(progress(history)))
    lines = [Drawn(line, request.user.si) for line in trends.lines(history) if line.points]
    return program_page(request, history, "trend", lines=lines)


@require_safe
def timeline_page(request: PageRequest, pk: int) -> HttpResponse:
    history = History(visible_program(request, pk))
    return program_page(request, history, "timeline", items=timeline.items(history)[::-1])


@require_safe
def report(request: PageRequest, pk: int) -> HttpResponse:
    history = History(visible_program(request, pk))
    try:
        require_checked(history)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(history.program)
    content = corroboration_pdf(history, si=request.user.si)
    return download(content, f"{history.program} corroboration {today()} draft.pdf")


@require_safe
def entry_file(request: PageRequest, pk: int, number: int) -> HttpResponse:
    entries = visible_program(request, pk).entries.exclude(file_digest="")
    entry = get_object_or_404(entries, number=number)
    return download(files.path_of(entry.file_digest).read_bytes(), entry.file_name)
