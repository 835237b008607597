"""A line's own page: the verdict, the entry form and the chart."""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ingrade.standards import InputError, msr
from ingrade.standards.msr.plan import MAX_PIECES
from ingrade.ui.forms import errors_on, posted
from ingrade.ui.registry import render_panels
from ingrade.ui.requests import PageRequest
from qc.actions.samples import record_sample
from qc.control_chart import control_chart
from qc.doubts import pieces_needed
from qc.forms.entry import EntryForm
from qc.forms.sample import SampleForm
from qc.models import Line, Sample
from qc.models.samples import MODES, PURPOSES
from qc.permissions import ENTER_TESTS, SET_UP_LINE
from qc.standing import standing_of, with_standing
from qc.views.common import proof_loads, visible_line
from qc.views.tables import result_rows

_CHARTED = 60
_LISTED = 6


@require_safe
def lines(request: PageRequest) -> HttpResponse:
    may_add = request.user.has_role(*SET_UP_LINE.roles)
    return render(request, "qc/lines.html", {"rows": standings(request), "may_add": may_add})


def standings(request: PageRequest) -> list[dict[str, Any]]:
    """Every line that the user sees, worst first."""
    visible = with_standing(Line.objects.visible_to(request.user))
    ranked = sorted(((standing_of(line), line) for line in visible), key=lambda r: r[0].urgency)
    return [
        {"line": line, "standing": standing, "may_enter": request.actor.may(ENTER_TESTS, line)}
        for standing, line in ranked
    ]


def line_page(request: PageRequest, code: str) -> HttpResponse:
    line = visible_line(request, code)
    context = {}
    if request.method == "POST" or request.actor.may(ENTER_TESTS, line):
        request.actor.require(ENTER_TESTS, line)
        form = _entry_form(request, line)
        if form.is_valid() and (sample := store_entry(request, line, form)):
            return redirect(f"{line.get_absolute_url()}?stored={sample.uuid}")
        context = entry_context(form) | {"purposes": PURPOSES, "modes": MODES}
    context |= _live(request, line, just_stored(request, line))
    page = {"tab": "today", "may_set_up": request.actor.may(SET_UP_LINE, line)}
    return render(request, "qc/line.html", context | page)


@require_safe
def live(request: PageRequest, code: str) -> HttpResponse:
    """The parts of the page that follow the checks; nothing if they are as the page has them."""
    line = visible_line(request, code)
    if request.GET.get("seen") == mark_of(line):
        return HttpResponse(status=204)
    return render(request, "qc/line_live.html", _live(request, line, just_stored(request, line)))


def entry_context(form: EntryForm) -> dict[str, Any]:
    shift = form.line.plant.shift_at(timezone.now())
    return {"form": form, "loads": proof_loads(form.line, form.plan, form.mode), "shift": shift}


def _entry_form(request: PageRequest, line: Line) -> EntryForm:
    asked = request.GET
    purpose = next((p for p in msr.Purpose if p == asked.get("purpose")), msr.Purpose.ROUTINE)
    mode = next((m for m in msr.Mode if m == asked.get("mode")), msr.Mode.BENDING)
    count = pieces_needed(line.plan_version().plan, purpose)
    options: dict[str, Any] = {"purpose": purpose, "mode": mode, "si": request.user.si}
    return EntryForm(line=line, **options | with_rows(request, count, MAX_PIECES))


def with_rows(request: PageRequest, least: int, most: int) -> dict[str, Any]:
    """An entry form's `data` and `count`. Asking for more rows keeps what was typed."""
    # A form keeps its rows, even if the plan changed while it was open, so no value is dropped.
    asked = max(_count(request.GET.get("pieces")), _count(request.POST.get("pieces")))
    count = max(least, min(asked, most))
    if more := _count(request.POST.get("more")):
        return {"data": None, "count": min(count + more, most), "initial": request.POST.dict()}
    return {"data": posted(request), "count": count}


def _count(text: str | None) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 5 else 0


def store_entry(request: PageRequest, line: Line, form: SampleForm) -> Sample | None:
    with errors_on(form):
        try:
            return record_sample(request.actor, line, form.entry, key=form.cleaned_data["key"])
        except InputError as error:
            if error.field != "key":
                raise
            form.renew_key()
            message = _(
                "This form already stored a sample, with other values. "
                "To store these as a new sample, send it again."
            )
            raise InputError(message) from None
    return None


def just_stored(request: PageRequest, line: Line) -> Sample | None:
    try:
        return line.samples.filter(uuid=UUID(request.GET.get("stored", ""))).first()
    except ValueError:
        return None


def mark_of(line: Line) -> str:
    return f"{line.revision}.{line.checked_revision}.{standing_of(line).urgency}"


def _live(request: PageRequest, line: Line, stored: Sample | None) -> dict[str, Any]:
    results = list(line.results.select_related("sample").reverse()[:_CHARTED])
    standing = standing_of(line)
    latest = list(line.results.filter(sample=stored)) if stored else results[:1]
    return {
        "line": line,
        "mark": mark_of(line),
        "standing": standing,
        "steps": [step for step in standing.steps if request.actor.may(step.permission, line)],
        "stored": stored,
        "latest": None if line.pending else next(iter(result_rows(line, latest)), None),
        "chart": control_chart(line, results[::-1], si=request.user.si) if results else None,
        "rows": result_rows(line, results[:_LISTED]),
        "notices": render_panels("line", request, line),
    }
