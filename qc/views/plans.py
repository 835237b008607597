from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ingrade.facts import files
from ingrade.standards import msr
from ingrade.ui.forms import errors_on, posted
from ingrade.ui.registry import Context
from ingrade.ui.requests import PageRequest
from qc.actions.plans import approve_plan, may_record_letter, propose_plan
from qc.forms.decisions import AgencyForm
from qc.forms.plans import PlanForm, ProposalForm
from qc.models import PlanApproval, PlanVersion
from qc.permissions import PROPOSE_PLAN, SPEAK_FOR_AGENCY
from qc.views.common import needs_letter, visible_line


def plan_page(request: PageRequest, code: str, number: int | None = None) -> HttpResponse:
    return show_plan(request, code, number, "qc/plan.html", _described)


def _described(version: PlanVersion, before: PlanVersion | None) -> Context:
    line = version.line
    return {
        "groups": _constants(version.plan, before.plan if before else None),
        "is_default": version.plan == msr.default_plan(line.grade_values, line.size),
    }


def show_plan(
    request: PageRequest,
    code: str,
    number: int | None,
    template: str,
    describe: Callable[[PlanVersion, PlanVersion | None], Context],
) -> HttpResponse:
    """A version, and its approval. `describe` also gets the approved version before it."""
    line = visible_line(request, code)
    versions = list(line.plans.all())
    in_force = line.plan_version()
    version = in_force if number is None else get_object_or_404(line.plans, number=number)
    may_approve = request.actor.may(SPEAK_FOR_AGENCY, line) or may_record_letter(
        request.actor, line.plant
    )
    form = None
    awaits = version == versions[-1] and not version.is_approved
    if request.method == "POST" or (awaits and may_approve):
        form = AgencyForm(posted(request), request.FILES, by_letter=needs_letter(request, line))
        if form.is_valid():
            with errors_on(form):
                approve_plan(request.actor, version, form.the_letter())
                messages.success(request, _("Version %d is approved.") % version.number)
                return redirect(version)
    approved_before = [v for v in versions if v.number < version.number and v.is_approved]
    before = approved_before[-1] if approved_before else None
    context = {
        "line": line,
        "tab": "plan",
        "version": version,
        "versions": versions[::-1],
        "in_force": in_force if in_force.is_approved else None,
        "awaits": awaits,
        "before": before,
        "form": form,
        "may_propose": request.actor.may(PROPOSE_PLAN, line),
    }
    return render(request, template, context | describe(version, before))


def _text(field: forms.BoundField) -> str:
    value = field.value()
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if value is None:
        return _("Once a shift") if field.name == "sampling_hours" else _("Never")
    return str(dict(getattr(field.field, "choices", [])).get(value, value))


def _constants(plan: msr.Plan, before: msr.Plan | None) -> list[tuple[Any, list[Any]]]:
    old = PlanForm(None, before or plan)
    return [
        (title, [(field.label, _text(field), _text(old[field.name])) for field in fields])
        for title, fields in PlanForm(None, plan).groups()
    ]


def propose(request: PageRequest, code: str) -> HttpResponse:
    line = visible_line(request, code)
    request.actor.require(PROPOSE_PLAN, line)
    latest = line.plans.latest("number")
    form = PlanForm(posted(request), latest.plan)
    proposal = ProposalForm(posted(request), initial={"after": latest.number})
    if form.is_valid() & proposal.is_valid():
        with errors_on(form, proposal):
            return redirect(propose_plan(request.actor, line, form.plan, **proposal.cleaned_data))
    context = {"line": line, "tab": "plan", "form": form, "proposal": proposal}
    return render(request, "qc/propose_plan.html", context)


@require_safe
def letter(request: PageRequest, code: str, number: int) -> FileResponse:
    versions = PlanVersion.objects.visible_to(request.user).filter(line__code=code, number=number)
    approval = get_object_or_404(PlanApproval, version__in=versions)
    if not approval.file_digest:
        raise Http404
    file = files.path_of(approval.file_digest).open("rb")
    kind = "application/octet-stream"  # a download, so that it never runs as one of our pages
    return FileResponse(file, as_attachment=True, filename=approval.file_name, content_type=kind)
