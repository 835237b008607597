from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from derivation.display.value_names import name_among, value_figure
from derivation.end_use.drawing import shares
from derivation.end_use.forms import ServiceForm
from derivation.forms.live import in_si
from derivation.panels import is_in_an_agency
from ingrade.standards import end_use
from ingrade.ui import figures
from ingrade.ui.forms import errors_on, posted
from ingrade.ui.registry import sees_results
from ingrade.ui.requests import PageRequest

_FACTORS = {
    "size": _("Size"),
    "wet": _("Wet"),
    "temperature": _("Heat"),
    "incising": _("Incising"),
    "repetitive": _("Repetitive"),
    "duration": _("Duration"),
}


def adjust(request: PageRequest) -> HttpResponse:
    if not sees_results(request.user):
        raise PermissionDenied
    form = ServiceForm(posted(request), request.user)
    if not form.is_bound:
        _open_on(form, request.GET.get("published") or next(iter(form.offers), "typed:visual"))
    context: dict[str, Any] = {"form": form, "title": _("End use"), "offer": form.offer}
    if is_in_an_agency(request.user):
        context["tab"] = "end_use"
    if form.is_valid():
        with errors_on(form):
            values, service = form.values(), form.service()
            context |= _outcome(end_use.adjust(values, service), request.user.si)
            context |= {"values": values, "service": service}
    return render(request, "end_use/adjust.html", context)


def _open_on(form: ServiceForm, key: str) -> None:
    sizes = form.offers[key].published.by_size if key in form.offers else {}
    size = "2x6" if "2x6" in sizes else next(iter(sizes), "")
    form.fill({"published": key, "size": size})


def _outcome(found: end_use.InService, si: bool) -> dict[str, Any]:
    used = found.factors_used
    rows = [
        {
            "name": name_among(name, found.values),
            "published": value_figure(name, value.published, si),
            "in_service": value_figure(name, value.value, si),
            "lrfd": value_figure(name, value.lrfd, si),
            "factors": [
                f"{value.factors[factor]:.3f}" if factor in value.factors else figures.GAP
                for factor in used
            ],
        }
        for name, value in found.values.items()
    ]
    headings = [_FACTORS[factor] for factor in used]
    return {
        "found": found,
        "warnings": [in_si(warning) if si else warning for warning in found.warnings],
        "rows": rows,
        "factors": headings,
        "drawing": shares(found),
    }
