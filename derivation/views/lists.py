from django import forms
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from derivation.claims import is_partial
from derivation.display import value_tables
from derivation.display.columns import label_of
from derivation.models import DataSet, Derivation
from derivation.outdated import changes_since
from derivation.permissions import DERIVE, KEEP_DATA
from derivation.published import histories
from ingrade.ui.forms import DayField
from ingrade.ui.requests import PageRequest

_PAGE = 50


class _DayForm(forms.Form):
    on = DayField(label=_("In force on"), required=False)


def _list(request: PageRequest, tab: str, **context: object) -> HttpResponse:
    shared = {
        "tab": tab,
        "may_derive": DERIVE.organisations(request.user).exists(),
        "may_keep": KEEP_DATA.organisations(request.user).exists(),
    }
    return render(request, f"derivation/{tab}.html", shared | context)


def published(request: PageRequest) -> HttpResponse:
    today = timezone.localdate()
    form = _DayForm(request.GET or None, initial={"on": today})
    day = (form.cleaned_data["on"] if form.is_valid() else None) or today
    species = []
    for history in histories(Derivation.objects.visible_to(request.user).with_state()):
        held = history.in_force(day)
        others = [derivation for derivation in history.derivations[::-1] if derivation != held]
        entry: dict[str, object] = {
            "name": history.newest.species,
            "derivation": held,
            "others": others,
        }
        if held:
            entry["grid"] = value_tables.design_values(held, request.user.si)
            entry["partial"], entry["changes"] = is_partial(held.result.found), changes_since(held)
        species.append(entry)
    return _list(request, "published", species=species, form=form, day=day)


def derivations(request: PageRequest) -> HttpResponse:
    visible = Derivation.objects.visible_to(request.user).with_state().order_by("-pk")
    page = Paginator(visible, _PAGE).get_page(request.GET.get("page"))
    return _list(request, "derivations", page=page)


def data_sets(request: PageRequest) -> HttpResponse:
    visible = DataSet.objects.visible_to(request.user).filter(correction=None)
    if text := request.GET.get("q", "").strip():
        visible = visible.filter(Q(name__icontains=text) | Q(species__icontains=text))
    newest = visible.select_related("by", "void").order_by("-pk")
    page = Paginator(newest, _PAGE).get_page(request.GET.get("page"))
    rows = [(data_set, ", ".join(map(label_of, data_set.properties))) for data_set in page]
    return _list(request, "data_sets", page=page, rows=rows, text=text)
