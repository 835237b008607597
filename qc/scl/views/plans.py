from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from ingrade.standards.d5456.control import Measure, Plan
from ingrade.ui.figures import GAP
from ingrade.ui.forms import errors_on, posted
from ingrade.ui.registry import Context
from ingrade.ui.requests import PageRequest
from qc.actions.plans import propose_plan
from qc.forms.plans import ProposalForm
from qc.models import PlanVersion
from qc.models.samples import TESTS
from qc.permissions import PROPOSE_PLAN
from qc.scl import wording
from qc.scl.forms.plans import COUNTS, LIMITS, PlanForm
from qc.scl.program import plan_of
from qc.scl.views.common import scl_line
from qc.views.plans import show_plan

Rows = dict[str, list[str]]


def plan_page(request: PageRequest, code: str, number: int | None = None) -> HttpResponse:
    def describe(version: PlanVersion, before: PlanVersion | None) -> Context:
        plan, old, si = plan_of(version), plan_of(before or version), request.user.si
        return {
            "plan": plan,
            "is_default": version.number == 1,
            "limit_names": LIMITS.values(),
            "schedules": _compared(_schedules(plan), _schedules(old)),
            "limits": _compared(limit_rows(plan, si), limit_rows(old, si)),
            "others": _compared(_others(plan), _others(old)),
        }

    return show_plan(request, code, number, "scl_qc/plan.html", describe)


def _compared(new: Rows, old: Rows) -> list[tuple[str, list[Any]]]:
    return [(name, list(zip(cells, old[name], strict=True))) for name, cells in new.items()]


def _schedules(plan: Plan) -> Rows:
    return {
        str(dict(TESTS)[test]): [
            wording.frequency_text(plan.schedules[test].usual),
            wording.frequency_text(plan.schedules[test].increased),
            str(plan.schedules[test].retest_pieces),
            _("Yes") if plan.schedules[test].gates else _("No"),
        ]
        for test in plan.tests
    }


def limit_rows(plan: Plan, si: bool) -> Rows:
    return {
        wording.heading(measure, si): [
            GAP if limits.ratio == 1 else f"{limits.ratio:.4f}",
            *(wording.number(getattr(limits, name), measure, si) for name in ("level", *LIMITS)),
        ]
        for measure in Measure
        if (limits := plan.limits.get(measure))
    }


def _others(plan: Plan) -> Rows:
    form = PlanForm(None, plan)
    names = ("increased_days", "cusum_k", "cusum_h")
    return {str(form[name].label): [str(form[name].value())] for name in names}


def propose(request: PageRequest, code: str) -> HttpResponse:
    line = scl_line(request, code)
    request.actor.require(PROPOSE_PLAN, line)
    latest = line.plans.latest("number")
    form = PlanForm(posted(request), plan_of(latest))
    proposal = ProposalForm(posted(request), initial={"after": latest.number})
    if form.is_valid() & proposal.is_valid():
        with errors_on(form, proposal):
            return redirect(propose_plan(request.actor, line, form.plan, **proposal.cleaned_data))
    context = {"line": line, "tab": "plan", "form": form, "proposal": proposal}
    context |= {"count_names": COUNTS.values(), "limit_names": LIMITS.values()}
    return render(request, "scl_qc/propose_plan.html", context)
