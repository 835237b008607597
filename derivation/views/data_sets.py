from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from derivation.actions.exclusions import exclude_piece, reinstate_piece
from derivation.display.columns import in_units, label_of, unit_of
from derivation.display.records import data_set_facts
from derivation.display.value_tables import Link
from derivation.file_rows import QUANTITIES, TEXTS
from derivation.forms.decisions import ReasonForm
from derivation.loading import Part
from derivation.models import DataSet, Derivation, Piece
from derivation.permissions import DERIVE, KEEP_DATA
from derivation.screening import Doubt, Screened
from derivation.views.common import visible_data_set, whole_number
from ingrade.facts.files import path_of
from ingrade.reports import Grid, download
from ingrade.ui.forms import errors_on, posted
from ingrade.ui.requests import PageRequest
from ingrade.ui.templatetags.ui import plain


def _tab(request: PageRequest, data_set: DataSet, template: str, **context: Any) -> HttpResponse:
    shared = {
        "data_set": data_set,
        "tab": template,
        "may_keep": data_set.is_current and request.actor.may(KEEP_DATA, data_set),
        "may_derive": data_set.is_current and request.actor.may(DERIVE, data_set),
    }
    return render(request, f"derivation/{template}.html", shared | context)


def screening(request: PageRequest, pk: int) -> HttpResponse:
    data_set, si = visible_data_set(request, pk), request.user.si
    screened, place = Screened(data_set), whole_number(request, "cell") or 0
    if place and place >= len(screened.cells):
        raise Http404
    choices = data_set.exclusions.in_force().select_related("by").order_by("number")
    excluded = data_set.batch.pieces.filter(number__in=[choice.number for choice in choices])
    page = Paginator(screened.doubts, 15).get_page(request.GET.get("page"))
    return _tab(
        request,
        data_set,
        "screening",
        screened=screened,
        page=page,
        doubts=[(doubt, _value(doubt, si)) for doubt in page],
        exclusions=zip(choices, excluded, strict=True) if choices else None,
        cell=screened.cells[place] if screened.cells else None,
        place=place,
        charts=screened.charts(place, si) if screened.cells else [],
    )


def _value(doubt: Doubt, si: bool) -> str:
    name, value = doubt.suspect.column, doubt.suspect.value
    return "" if value is None else f"{plain(in_units(value, name, si))} {unit_of(name, si)}"


def _entered(piece: Piece, column: str) -> str:
    if column == "broke":
        return {True: _("Yes"), False: _("No"), None: ""}[piece.broke]
    return " ".join(piece.entered.get(column) or [getattr(piece, column, "")]).strip()


def _columns(data_set: DataSet) -> list[str]:
    return [name for name in (*TEXTS, *QUANTITIES, "broke") if name in data_set.headers]


def pieces(request: PageRequest, pk: int) -> HttpResponse:
    data_set = visible_data_set(request, pk)
    found = data_set.batch.pieces.all()
    if text := request.GET.get("q", "").strip():
        found = found.filter(Q(piece__iexact=text) | Q(mill__iexact=text) | Q(lot__iexact=text))
    page = Paginator(found, 100).get_page(request.GET.get("page"))
    columns, excluded = _columns(data_set), Part.now(data_set).left_out
    rows = [
        [
            Link(str(one.row), reverse("derivation:piece", args=[pk, one.number])),
            *(_entered(one, column) for column in columns),
            _("Excluded") if one.number in excluded else "",
        ]
        for one in page
    ]
    align = "l" + "".join("r" if column in QUANTITIES else "l" for column in columns) + "l"
    grid = Grid([_("Row"), *map(label_of, columns), _("Use")], rows, align)
    return _tab(request, data_set, "pieces", page=page, grid=grid, text=text)


def piece(request: PageRequest, pk: int, number: int) -> HttpResponse:
    data_set = visible_data_set(request, pk)
    found = get_object_or_404(data_set.batch.pieces, number=number)
    choices = data_set.exclusions.filter(number=number).order_by("pk")
    form = ReasonForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            # The button says which was meant, since someone else may have done it meanwhile.
            if "reinstate" in request.POST and (last := choices.last()):
                reinstate_piece(request.actor, last, form.cleaned_data["reason"])
            else:
                exclude_piece(request.actor, data_set, number, form.cleaned_data["reason"])
            return redirect(data_set)
    values = [(label_of(column), _entered(found, column)) for column in _columns(data_set)]
    return _tab(
        request,
        data_set,
        "piece",
        piece=found,
        facts=[(_("Row in the file"), found.row), *(pair for pair in values if pair[1])],
        choices=choices,
        is_excluded=choices.in_force().exists(),
        form=form,
    )


def record(request: PageRequest, pk: int) -> HttpResponse:
    data_set = visible_data_set(request, pk)
    versions = data_set.versions().select_related("by")
    users = Derivation.objects.visible_to(request.user).filter(data_sets__in=versions)
    return _tab(
        request,
        data_set,
        "data_set_record",
        facts=data_set_facts(data_set, request.user.si),
        headers=[(label_of(name), data_set.headers[name]) for name in _columns(data_set)],
        versions=versions,
        derivations=users.distinct().with_state().order_by("-pk"),
    )


def original(request: PageRequest, pk: int) -> HttpResponse:
    data_set = visible_data_set(request, pk)
    return download(path_of(data_set.file_digest).read_bytes(), data_set.file_name)
