from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from derivation.display.records import standing
from derivation.models import DataSet, Derivation
from derivation.outdated import changes_since
from derivation.permissions import DERIVE
from derivation.published import successor_of
from ingrade.ui.requests import PageRequest


def visible_data_set(request: PageRequest, pk: int) -> DataSet:
    return get_object_or_404(DataSet.objects.visible_to(request.user), pk=pk)


def visible_derivation(request: PageRequest, pk: int) -> Derivation:
    return get_object_or_404(Derivation.objects.visible_to(request.user).with_state(), pk=pk)


def computed_derivation(request: PageRequest, pk: int) -> Derivation:
    derivation = visible_derivation(request, pk)
    if not derivation.is_computed:
        raise Http404
    return derivation


def derivation_tab(
    request: PageRequest, derivation: Derivation, template: str, tab: str, **context: Any
) -> HttpResponse:
    """Every page with a derivation's values says whether they may be used."""
    shared = {
        "derivation": derivation,
        "tab": tab,
        "standing": standing(derivation),
        "tone": "idle" if successor_of(derivation) else derivation.tone,
        "changes": changes_since(derivation),
        "may_derive": request.actor.may(DERIVE, derivation),
    }
    return render(request, f"derivation/{template}.html", shared | context)


def whole_number(request: PageRequest, name: str) -> int | None:
    text = request.GET.get(name, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else None
