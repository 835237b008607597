from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from derivation.forms.files import reading_for
from derivation.models import Derivation
from derivation.published import published_derivation
from ingrade.standards.d1990.lifecycle import RULES, Move, stage_of
from ingrade.standards.d1990.names import DESIGN_NAMES
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest
from monitoring import values
from monitoring.actions import baselines, programs
from monitoring.decisions import DECISIONS
from monitoring.end_use import end_use_link
from monitoring.forms.programs import AmendForm, NewProgramForm, StateValuesForm
from monitoring.history import History, today
from monitoring.models import Program
from monitoring.permissions import ADD_DATA, DECIDE
from monitoring.standing import allowed, due_notice, round_badge, standing_of, standings_of
from monitoring.views.common import program_page, visible_program

# Offered as links, so that the usual next step stands out.
_RARE = (Move.CANCEL_ROUND, Move.RETIRE)


def listing(request: PageRequest) -> dict[str, Any]:
    found = standings_of(Program.objects.visible_to(request.user))
    rows = [
        {"standing": standing, "dues": [due_notice(due) for due in standing.history.dues]}
        for standing in sorted(found, key=lambda standing: -standing.urgency)
    ]
    return {"rows": rows, "may_open": DECIDE.organisations(request.user).exists()}


@require_safe
def index(request: PageRequest) -> HttpResponse:
    return render(request, "monitoring/programs.html", listing(request))


def next_steps(request: PageRequest, history: History) -> dict[str, Any]:
    program = history.program
    may_decide = request.actor.may(DECIDE, program)
    kinds = allowed(history) if may_decide else []
    may_plan = may_decide and Move.PLAN_ROUND in RULES[history.state]
    return {
        "may_decide": may_decide,
        "may_add": request.actor.may(ADD_DATA, program) and (history.open_round or may_plan),
        "decisions": [DECISIONS[kind] for kind in kinds if kind not in _RARE],
        "rare_decisions": [DECISIONS[kind] for kind in kinds if kind in _RARE],
    }


@require_safe
def overview(request: PageRequest, pk: int) -> HttpResponse:
    program = visible_program(request, pk)
    standing = standing_of(program)
    history, baseline = standing.history, program.baseline_on(today())
    draft, newest = history.draft, program.baselines.latest("pk")
    in_force = published_derivation(program.organisation, program.species)
    replaced = program.baselines.filter(pk__lt=baseline.pk).reverse()
    has_values = draft and draft.is_computed
    return program_page(
        request,
        history,
        "program",
        waits=bool(draft and draft.state == Derivation.State.RUNNING),
        standing=standing,
        stage=stage_of(history.state),
        rounds=[
            (found, round_badge(history, found), history.verdicts.get(found.pk))
            for found in reversed(history.rounds.values())
        ],
        dues=[due_notice(due) for due in history.dues],
        baseline=baseline,
        earlier=[(old, values.published_values(old)) for old in replaced],
        coming=newest if newest != baseline else None,
        other_values=in_force if in_force != baseline.derivation else None,
        published=values.published_values(baseline),
        end_use=end_use_link(baseline),
        design_names=[name.capitalize() for name in DESIGN_NAMES.values()],
        draft=draft,
        side_by_side=values.side_by_side(newest, draft) if draft and has_values else [],
        **next_steps(request, history),
    )


def new(request: PageRequest) -> HttpResponse:
    if not DECIDE.organisations(request.user).exists():
        raise PermissionDenied(_("Only an agency's engineer may open a monitoring program."))
    reading = reading_for(request)
    form = NewProgramForm(posted(request), reading.files or None, request.user)
    if reading.accepts(form):
        given = form.cleaned_data
        with reading.storing(form):
            program = programs.open_program(
                request.actor,
                given.get("agency") or form.agencies[0],
                form.sources.get(given.get("stored", "")) or form.upload(reading.options),
                species=given["species"],
                cells=form.cells(),
                published=form.published(),
                source=given["source"],
                **form.terms(),
            )
            return redirect(program)
    title, submit = _("New monitoring program"), _("Open the program")
    template = "monitoring/new.html"
    return form_page(request, form, title, submit=submit, template=template, reading=reading)


def amend(request: PageRequest, pk: int) -> HttpResponse:
    program = visible_program(request, pk)
    request.actor.require(DECIDE, program)
    form = AmendForm(posted(request), program)
    if form.is_valid():
        with errors_on(form):
            edition = form.cleaned_data["edition"]
            programs.amend_program(request.actor, program, edition=edition, **form.terms())
            return redirect(program)
    title, back = _("Amend the program of %s") % program, program.get_absolute_url()
    return form_page(request, form, title, back=back, template="monitoring/amend.html")


def state_values(request: PageRequest, pk: int) -> HttpResponse:
    program = visible_program(request, pk)
    request.actor.require(DECIDE, program)
    form = StateValuesForm(posted(request), program, request.user)
    if form.is_valid():
        with errors_on(form):
            published, source = form.published(), form.cleaned_data["source"]
            baselines.state_values(request.actor, program, published=published, source=source)
            return redirect(program)
    title = _("Published values of %s") % program
    intro = _("A value takes the place of any that is recorded for the same grade and size.")
    return form_page(request, form, title, back=program.get_absolute_url(), intro=intro)
