from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from ingrade.accounts.models import Plant
from ingrade.accounts.models.scope import plants_of
from ingrade.desk.board import Board
from ingrade.desk.forms import FilterForm
from ingrade.ui.registry import render_panels
from ingrade.ui.requests import PageRequest

_PAGE = 50


def _filtered(request: PageRequest) -> tuple[Board, dict[str, Any]]:
    board = Board(request.user)
    form = FilterForm(request.GET, board)
    board.filter = form.chosen()
    return board, {"form": form, "tiles": board.tiles(), "show": board.filter.show}


@require_safe
def dashboard(request: PageRequest) -> HttpResponse:
    board, context = _filtered(request)
    page = Paginator(board.listed, _PAGE).get_page(request.GET.get("page"))
    context |= {"page": page, "rows": board.fill_in(list(page)), "has_any": bool(board.all)}
    return render(request, "desk/dashboard.html", context)


@require_safe
def plants(request: PageRequest) -> HttpResponse:
    board, context = _filtered(request)
    page = Paginator(board.by_plant(), _PAGE).get_page(request.GET.get("page"))
    return render(request, "desk/plants.html", context | {"page": page})


@require_safe
def search(request: PageRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()[:200]
    panels = render_panels("search", request, query) if query else []
    return render(request, "desk/found.html", {"query": query, "panels": panels})


def _visible_plant(request: PageRequest, pk: int) -> Plant:
    return get_object_or_404(plants_of(request.user.posts).prefetch_related("shifts"), pk=pk)


@require_safe
def plant_page(request: PageRequest, pk: int) -> HttpResponse:
    plant = _visible_plant(request, pk)
    panels = render_panels("plant", request, plant)
    return render(request, "desk/plant.html", {"plant": plant, "panels": panels})


@require_safe
def wall(request: PageRequest, pk: int) -> HttpResponse:
    plant, now = _visible_plant(request, pk), timezone.now()
    # A display that is always on keeps its login.
    if request.session.get("wall_day") != (day := now.date().isoformat()):
        request.session["wall_day"] = day
    context = {"plant": plant, "now": now, "shift": plant.shift_at(now)}
    template = "desk/wall_live.html" if request.htmx else "desk/wall.html"
    return render(request, template, context | {"panels": render_panels("wall", request, plant)})
