from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from derivation.forms.files import reading_for
from ingrade.archives.downloads import archive_page
from ingrade.standards.d1990.lifecycle import State
from ingrade.ui.forms import form_page, posted
from ingrade.ui.requests import PageRequest
from monitoring import figures
from monitoring.actions import batches
from monitoring.archive import archive_of
from monitoring.forms.batches import DataForm
from monitoring.history import History
from monitoring.models import Round
from monitoring.permissions import ADD_DATA
from monitoring.standing import progress, round_badge, shortfall_of, waiting_notice
from monitoring.views.common import program_page, visible_program
from monitoring.views.programs import next_steps

_MOST_OPEN = 4


def round_context(request: PageRequest, history: History, found: Round) -> dict[str, Any]:
    """For monitoring/result.html. A result that lags behind its data is never shown."""
    verdict, is_current = history.verdicts.get(found.pk), found.result.is_current
    is_ready = is_current and bool(verdict or found != history.last_round or history.open_round)
    cells = found.result.cells if is_ready else []
    return {
        "round": found,
        "badge": round_badge(history, found),
        "verdict": verdict,
        "shortfall": shortfall_of(history, found),
        "has_changed": history.has_changed(found),
        "waiting": None if is_ready else waiting_notice(progress(history)),
        "error": found.result.error if is_ready else "",
        "cells": [figures.shown(cell, request.user.si) for cell in cells],
        "folded": len(cells) > _MOST_OPEN,
    }


@require_safe
def round_page(request: PageRequest, pk: int, number: int) -> HttpResponse:
    history = History(visible_program(request, pk))
    found = history.rounds[get_object_or_404(history.program.rounds, number=number).pk]
    context = round_context(request, history, found)
    if found == history.last_round and not history.is_pending:
        context |= next_steps(request, history)
    latest = [(batch, batch.data_set.latest()) for batch in found.batches.all()]
    context["batches"] = [(b, data, data.exclusions.in_force().count()) for b, data in latest]
    return program_page(request, history, "round", **context)


def add_data(request: PageRequest, pk: int) -> HttpResponse:
    program = visible_program(request, pk)
    request.actor.require(ADD_DATA, program)
    history = History(program)
    reading = reading_for(request)
    form = DataForm(posted(request), reading.files or None, history, request.actor)
    if reading.accepts(form):
        given = form.cleaned_data
        with reading.storing(form):
            data = form.sources.get(given.get("stored", "")) or form.upload(reading.options)
            said = {name: given[name] for name in ("justification", "close", "reason")}
            return redirect(batches.add_data(request.actor, program, data, **said))
    return form_page(
        request,
        form,
        _("Add test data for %s") % program,
        submit=_("Store and check"),
        back=program.get_absolute_url(),
        template="monitoring/add_data.html",
        reading=reading,
        program=program,
        round=history.open_round,
        is_step_2=history.state == State.ACTION_LEVEL,
    )


@require_safe
def archive(request: PageRequest, pk: int, number: int) -> HttpResponse:
    program = visible_program(request, pk)
    found = get_object_or_404(program.rounds, number=number)
    build = partial(archive_of, found)
    return archive_page(request, build, program.organisation, found.get_absolute_url())
