import math
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from ingrade.accounts.models import Role
from ingrade.standards import msr
from ingrade.standards.units import from_base
from ingrade.ui.requests import PageRequest
from qc.actions.plans import may_record_letter
from qc.kinds import View
from qc.models import Line
from qc.permissions import SPEAK_FOR_AGENCY
from qc.standing import with_standing


def visible_line(request: PageRequest, code: str) -> Line:
    return get_object_or_404(with_standing(Line.objects.visible_to(request.user)), code=code)


def by_kind(view: View) -> View:
    """For a page that is not the same for every kind of line. `view` is machine-graded lumber's."""

    def dispatch(request: PageRequest, **route: Any) -> HttpResponse:
        of = {"code": route["code"]} if "code" in route else {"samples__uuid": route["uuid"]}
        line = get_object_or_404(Line.objects.visible_to(request.user), **of)
        assert request.resolver_match
        page = line.kind.page(str(request.resolver_match.url_name), view)
        if page is None:
            raise Http404
        return page(request, **route)

    return dispatch


def needs_letter(request: PageRequest, line: Line) -> bool:
    """For a decision of the agency's: whether this user makes it, or only records it."""
    if request.actor.may(SPEAK_FOR_AGENCY, line):
        return False
    if not may_record_letter(request.actor, line.plant):
        request.actor.require(SPEAK_FOR_AGENCY, line)
    return True


def set_up_home(request: PageRequest, otherwise: str) -> str:
    """Where a set-up form leads. The host's administrator can't open a line's own pages."""
    return reverse("setup:index" if request.user.has_role(Role.ADMINISTRATOR) else otherwise)


def proof_loads(line: Line, plan: msr.Plan, mode: msr.Mode) -> dict[str, object]:
    """For qc/proof_load.html. Both are rounded up, so that reaching either proves the piece."""
    span = plan.span if mode == msr.Mode.BENDING else plan.gauge
    pounds = msr.proof_load(plan, line.beam(span), mode)
    return {"pounds": pounds, "newtons": math.ceil(from_base(pounds, "N")), "span": span}
