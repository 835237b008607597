"""A quantity's own page: the latest verdict, the entry form, the chart and the capability."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Max, Q
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from ingrade.standards import InputError
from ingrade.ui.forms import errors_on, posted
from ingrade.ui.requests import PageRequest
from qc.permissions import ENTER_TESTS, MANAGE
from qc.quantities.actions.measurements import record_measurement
from qc.quantities.drawing import draw
from qc.quantities.forms.measurements import MeasurementForm
from qc.quantities.forms.periods import PeriodForm
from qc.quantities.history import (
    CHARTED,
    Judged,
    Period,
    capability_of,
    judge,
    limits_at,
)
from qc.quantities.models import Limits, Measurement, Quantity
from qc.quantities.views.common import visible_quantity
from qc.quantities.views.rows import row_of, rows_of

_RECENT = 100
_LISTED = 15


def quantity_page(request: PageRequest, pk: int) -> HttpResponse:
    quantity = visible_quantity(request, pk)
    form = None
    if request.method == "POST" or request.actor.may(ENTER_TESTS, quantity):
        request.actor.require(ENTER_TESTS, quantity)
        form = MeasurementForm(posted(request), quantity)
        if form.is_valid() and (new := _store(request, quantity, form)):
            return redirect(f"{quantity.get_absolute_url()}?stored={new.pk}")

    versions = list(quantity.limits.select_related("by"))
    dates = PeriodForm(request.GET, quantity)
    period = dates.period if dates.is_valid() else Period()
    judged = judge(quantity, versions, _limits(request, versions, period))
    is_recent = not {"first", "last"} & set(request.GET)
    count = len(judged.points)
    places = slice(max(0, count - _RECENT), count) if is_recent else judged.places(period)
    is_current = not versions or judged.limits == versions[-1]
    stored = _stored(request, quantity)
    latest = None
    if stored:
        latest = row_of(stored, versions, judged)
    elif count and is_current:
        [latest] = rows_of(quantity, judged, [count - 1])
    context = {
        "quantity": quantity,
        "form": form,
        "may_manage": request.actor.may(MANAGE, quantity),
        "dates": dates,
        "versions": versions[::-1],
        "limits": judged.limits,
        "is_current": is_current,
        "design_changed": versions and versions[-1].design != quantity.design,
        "baseline_changed": judged.baseline_changed,
        "notes": judged.chart.notes if judged.chart else (),
        "stored": stored,
        "latest": latest,
        "total": count,
        "is_recent": is_recent and count > _RECENT,
        "withdrawn": _withdrawn(quantity),
    }
    if places.stop > places.start:
        context |= _shown(request, quantity, judged, places)
    return render(request, "quantities/quantity.html", context)


def _store(request: PageRequest, quantity: Quantity, form: MeasurementForm) -> Measurement | None:
    with errors_on(form):
        try:
            key = form.cleaned_data["key"]
            return record_measurement(request.actor, quantity, form.entry, key=key)
        except InputError as error:
            if error.field == "key":
                form.renew_key()
            raise
    return None


def _stored(request: PageRequest, quantity: Quantity) -> Measurement | None:
    text = request.GET.get("stored", "")
    is_id = text.isdecimal() and len(text) < 19
    return quantity.measurements.current().filter(pk=int(text)).first() if is_id else None


def _limits(request: PageRequest, versions: list[Limits], period: Period) -> Limits | None:
    if not (asked := request.GET.get("limits")):
        return limits_at(versions, period.last)
    for limits in versions:
        if str(limits.number) == asked:
            return limits
    raise Http404


def _withdrawn(quantity: Quantity) -> list[Measurement]:
    changed = quantity.measurements.exclude(correction=None, void=None)
    # One measurement speaks for a whole file that was voided.
    of_files = changed.filter(void__whole_import=True).values("batch").annotate(one=Max("pk"))
    changed = changed.filter(~Q(void__whole_import=True) | Q(pk__in=of_files.values("one")))
    return list(
        changed.select_related("void__by", "batch", "correction__recorded_by").order_by("-pk")[:10]
    )


def _shown(
    request: PageRequest, quantity: Quantity, judged: Judged, places: slice
) -> dict[str, Any]:
    every = range(places.start, places.stop)
    flagged = [every[place] for place in judged.chart[places].flagged] if judged.chart else []
    only_flagged = "flagged" in request.GET
    listed = (flagged if only_flagged else every)[::-1]
    page = Paginator(listed, _LISTED).get_page(request.GET.get("page"))
    charted = every[-CHARTED:]
    context = {
        "count": len(every),
        "charted": len(charted),
        "chart": draw(quantity, judged, slice(charted.start, charted.stop)),
        "flagged": len(flagged),
        "only_flagged": only_flagged,
        "page": page,
        "rows": rows_of(quantity, judged, list(page)),
    }
    try:
        context["capability"] = capability_of(quantity, judged, places)
    except InputError as error:
        context["no_capability"] = str(error)
    return context
