from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from ingrade.ui.requests import PageRequest
from monitoring.history import History
from monitoring.models import Program


def visible_program(request: PageRequest, pk: int) -> Program:
    programs = Program.objects.visible_to(request.user).select_related("organisation")
    return get_object_or_404(programs, pk=pk)


def program_page(
    request: PageRequest, history: History, tab: str, /, *, waits: bool = False, **context: Any
) -> HttpResponse:
    """A page that `waits` for a job asks for itself again, and reloads once that has ended."""
    waits = waits or history.is_pending
    if request.htmx and not waits:
        return HttpResponse(headers={"HX-Refresh": "true"})
    page = {"program": history.program, "tab": tab, "waits": waits}
    return render(request, f"monitoring/{tab}.html", page | context)
