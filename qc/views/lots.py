"""A line's lots, and what becomes of those that are held."""

from collections.abc import Iterable
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render

from ingrade.imports.views.flow import start
from ingrade.ui.forms import errors_on, posted, use_zone
from ingrade.ui.requests import PageRequest
from qc.actions.lots import LotEntry, record_lots
from qc.actions.shipping import dispose
from qc.clearance import Reason, clearances
from qc.forms.lots import DispositionForm, LotForm
from qc.importers import LOTS
from qc.models import Line, Lot, LotHold
from qc.permissions import ENTER_TESTS
from qc.views.common import visible_line

_HELD_AT_ONCE = 200


def lot_rows(line: Line, lots: Iterable[Lot]) -> list[dict[str, Any]]:
    """For qc/lots_table.html."""
    lots = list(lots)
    return [{"lot": a, "clearance": b} for a, b in zip(lots, clearances(line, lots), strict=True)]


def lots(request: PageRequest, code: str) -> HttpResponse:
    line = visible_line(request, code)
    is_disposing = "outcome" in request.POST
    last = line.lots.last()
    form = LotForm(
        None if is_disposing else posted(request), initial={"started_at": last and last.ended_at}
    )
    use_zone(form, line.plant.zone)
    if form.is_valid():
        with errors_on(form):
            record_lots(request.actor, line, [LotEntry(**form.cleaned_data)])
            return redirect("qc:lots", code)
    disposition = DispositionForm(request.POST if is_disposing else None, line.lots.all())
    if disposition.is_valid():
        with errors_on(disposition):
            dispose(request.actor, line, **disposition.cleaned_data)
            return redirect("qc:lots", code)
    listed = line.lots.prefetch_related("shipments")
    held = listed.filter(
        pk__in=LotHold.objects.unanswered().filter(episode__line=line).values("lot")
    )
    held_rows = lot_rows(line, held[:_HELD_AT_ONCE])
    page = Paginator(listed.reverse(), 30).get_page(request.GET.get("page"))
    context = {
        "line": line,
        "tab": "lots",
        "form": form,
        "disposition": disposition,
        "chosen": request.POST.getlist("lots") if is_disposing else None,
        "held": held_rows,
        "may_release": any(row["clearance"].reason == Reason.AWAITS_RELEASE for row in held_rows),
        "page": page,
        "rows": lot_rows(line, page),
        "may_enter": request.actor.may(ENTER_TESTS, line),
    }
    return render(request, "qc/lots.html", context)


def import_lots(request: PageRequest, code: str) -> HttpResponse:
    return start(request, LOTS, visible_line(request, code))
