from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from ingrade.standards.d1990.lifecycle import Move
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest
from monitoring.decisions import DECISIONS
from monitoring.history import History
from monitoring.permissions import DECIDE
from monitoring.standing import allowed
from monitoring.views.common import visible_program
from monitoring.wording import MOVED_ON, STATES


def decide(request: PageRequest, pk: int, slug: str) -> HttpResponse:
    program = visible_program(request, pk)
    if not (decision := DECISIONS.get(slug.replace("-", "_"))):
        raise Http404
    request.actor.require(DECIDE, program)
    history, refusal = History(program), ""
    if decision.kind not in allowed(history):
        words = {"move": decision.label, "state": STATES[history.state].label}
        refusal = _("“%(move)s” isn't allowed while the program is at “%(state)s”.") % words
    elif request.POST.get("position", history.position) != history.position:
        refusal = str(MOVED_ON)
    if refusal and request.method != "POST":
        messages.error(request, refusal)
        return redirect(program)
    form = decision.form(posted(request), request.FILES or None, history)
    if refusal:
        form.add_error(None, refusal)
    elif form.is_valid():
        with errors_on(form):
            entry = decision.act(request.actor, program, **form.arguments())
            is_closing = decision.kind == Move.CLOSE_ROUND
            return redirect(entry.round if is_closing and entry.round else program)
    page = form_page(
        request,
        form,
        f"{program}: {decision.label}",
        submit=decision.label,
        back=program.get_absolute_url(),
        template="monitoring/form.html",
        intro=decision.intro,
    )
    page.status_code = 409 if refusal else 200
    return page
