"""How a derivation came to its values."""

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from derivation import comparison
from derivation.claims import SOURCES
from derivation.display import cell_tables, value_tables
from derivation.display.charts import histogram_chart
from derivation.display.columns import label_of, with_unit
from derivation.display.records import option_facts
from derivation.display.value_tables import Link
from derivation.models import Derivation
from derivation.views.common import computed_derivation, derivation_tab, whole_number
from ingrade.reports import Grid
from ingrade.standards import d1990
from ingrade.ui.requests import PageRequest


def _linker(derivation: Derivation) -> cell_tables.Namer:
    places = {id(cell): place for place, cell in enumerate(derivation.result.found.cells)}
    return lambda cell: Link(
        cell.name, reverse("derivation:cell", args=[derivation.pk, places[id(cell)]])
    )


def sizes(request: PageRequest, pk: int) -> HttpResponse:
    derivation = computed_derivation(request, pk)
    grids = value_tables.by_size(derivation, request.user.si)
    return derivation_tab(
        request, derivation, "sizes", "sizes", grids=grids, note=value_tables.sizes_note()
    )


def value(request: PageRequest, pk: int, grade: str, size: str, name: str) -> HttpResponse:
    derivation, si = computed_derivation(request, pk), request.user.si
    found = derivation.result.found
    try:
        key = d1990.Grade(grade)
        design = found.by_size[key][size][name]
    except (KeyError, ValueError):
        raise Http404 from None
    prop, low = SOURCES[name], design.rounds_down_at
    source, label = found.characteristic[key][prop], f"{grade} {label_of(prop)}"
    named = ["value", "unrounded", "rounds_down_at", "rounds_up_at"]
    named += ["wet", "repetitive", "flatwise"]
    cells = [cell for cell in found.cells if (cell.grade, cell.property) == (key, prop)]
    return derivation_tab(
        request,
        derivation,
        "value",
        "",
        label=f"{grade} {size} {label_of(name)}",
        design=design,
        place=(design.unrounded - low) / (design.rounds_up_at - low),
        shown={figure: with_unit(getattr(design, figure), name, si) for figure in named},
        source=source,
        characteristic=with_unit(source.value, prop, si),
        basis=value_tables.basis_of(source),
        working=found.explain(key, name, size),
        chart=source.histogram
        and histogram_chart(label, prop, source.histogram, si, source.summary),
        checks=value_tables.data_checks([(label, source)], si),
        cells=cell_tables.statistics(cells, si, _linker(derivation)),
        units=cell_tables.units_note(si),
    )


def cells(request: PageRequest, pk: int) -> HttpResponse:
    derivation, si = computed_derivation(request, pk), request.user.si
    found = derivation.result.found
    return derivation_tab(
        request,
        derivation,
        "cells",
        "cells",
        statistics=cell_tables.statistics(found.cells, si, _linker(derivation)),
        fits=cell_tables.fits(found.cells, si, _linker(derivation)),
        quality=cell_tables.grade_quality(found.cells),
        working=found.steps,
        units=cell_tables.units_note(si),
    )


def cell(request: PageRequest, pk: int, place: int) -> HttpResponse:
    derivation, si = computed_derivation(request, pk), request.user.si
    if place >= len(derivation.result.found.cells):
        raise Http404
    one = derivation.result.found.cells[place]
    return derivation_tab(
        request,
        derivation,
        "cell",
        "cells",
        cell=one,
        chart=one.histogram
        and histogram_chart(label_of(one.property), one.property, one.histogram, si, one.summary),
        statistics=cell_tables.statistics([one], si),
        fits=cell_tables.fits([one], si),
        units=cell_tables.units_note(si),
    )


def characteristic(request: PageRequest, pk: int) -> HttpResponse:
    derivation, si = computed_derivation(request, pk), request.user.si
    named = value_tables.named_values(derivation.result.found)
    return derivation_tab(
        request,
        derivation,
        "characteristic",
        "characteristic",
        values=value_tables.characteristic_values(derivation.result.found, si),
        checks=value_tables.data_checks(named, si),
        grouping=value_tables.grouping(named),
        groups=[(name, value.grouping) for name, value in named if value.grouping],
    )


def choose_comparison(request: PageRequest, pk: int) -> HttpResponse:
    both = [computed_derivation(request, n) for n in (pk, whole_number(request, "with") or 0)]
    return redirect("derivation:compare", *sorted(each.pk for each in both))


def compare(request: PageRequest, old: int, new: int) -> HttpResponse:
    both, si = [computed_derivation(request, pk) for pk in (old, new)], request.user.si
    changes = comparison.changes(*both)
    before, after = (dict(option_facts(derivation)) for derivation in both)
    differing = [
        (name, before.get(name, ""), after.get(name, ""))
        for name in before | after
        if before.get(name) != after.get(name)
    ]
    context = {
        "old": both[0],
        "new": both[1],
        "both": both,
        "values": value_tables.side_by_side(changes, si),
        "characteristic": value_tables.side_by_side(comparison.characteristic_changes(*both), si),
        "lower": sum((change.fraction or 0) < 0 for change in changes),
        "higher": sum((change.fraction or 0) > 0 for change in changes),
        "lost": sum(change.new is None for change in changes),
        "options": Grid([_("Option"), _("Old"), _("New")], differing, "lww"),
    }
    return render(request, "derivation/compare.html", context)
