from collections import Counter

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from ingrade.audit import seals
from ingrade.audit.heads import check_head
from ingrade.audit.models import Event
from ingrade.audit.names import kind_of
from ingrade.trail.forms import HeadForm, SearchForm
from ingrade.trail.search import chains_of, events_for
from ingrade.trail.shown import shown
from ingrade.ui.forms import errors_on
from ingrade.ui.requests import PageRequest

_MOST_RECORDS = 200


@require_safe
def events(request: PageRequest) -> HttpResponse:
    records = request.GET.getlist("record")[:_MOST_RECORDS]
    form = SearchForm(request.GET, request.user)
    found: QuerySet[Event] = Event.objects.none()
    if form.is_valid():
        found = events_for(request.user, records, **form.cleaned_data)
    page = Paginator(found, 50).get_page(request.GET.get("page"))
    rows = shown(page)
    # Only an event that the user sees may give the record's name.
    named = (each for row in rows for each in (row.subject, row.within) if each)
    about = next((each for each in named if each.name in records), None)
    context = {"form": form, "page": page, "rows": rows, "records": records, "about": about}
    return render(request, "trail/events.html", context)


@require_safe
def event(request: PageRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(events_for(request.user), pk=pk)
    counts = Counter[str]()
    for seal in seals.parsed(found.seals):
        counts[seal.model] += seal.count
    sealed = [(kind_of(model), count) for model, count in counts.items()]
    return render(request, "trail/event.html", {"row": shown([found])[0], "sealed": sealed})


@require_safe
def head(request: PageRequest) -> HttpResponse:
    form, check = HeadForm(request.GET or None), None
    if form.is_valid():
        with errors_on(form):
            check = check_head(form.cleaned_data["head"], chains_of(request.user))
    return render(request, "trail/head.html", {"form": form, "check": check})
