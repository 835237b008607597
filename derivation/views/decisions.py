from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from derivation.actions import approval
from derivation.comparison import changes
from derivation.diagnostics import checks_of, passed_throughout
from derivation.display import value_tables
from derivation.forms.decisions import ApprovalForm, OverrideForm, ReasonForm
from derivation.models import Derivation
from derivation.permissions import APPROVE, DERIVE
from derivation.published import history_of
from derivation.views.common import computed_derivation, derivation_tab, visible_derivation
from ingrade.standards.steps import Outcome
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest


def checks(request: PageRequest, pk: int) -> HttpResponse:
    derivation = computed_derivation(request, pk)
    every = checks_of(derivation)
    failed = [check for check in every if check.outcome == Outcome.FAILED]
    form = OverrideForm(posted(request), failed)
    if form.is_bound:
        request.actor.require(DERIVE, derivation)
    if form.is_valid():
        with errors_on(form):
            given = form.cleaned_data
            approval.override(request.actor, derivation, given["checks"], given["reason"])
            return redirect("derivation:checks", pk)
    is_open = derivation.state == Derivation.State.DRAFT and request.actor.may(DERIVE, derivation)
    return derivation_tab(
        request,
        derivation,
        "checks",
        "checks",
        form=form,
        may_override=is_open and failed,
        chosen=request.POST.getlist("checks"),
        checks=[check for check in every if check.outcome != Outcome.PASSED],
        passed=passed_throughout(every),
    )


def approve(request: PageRequest, pk: int) -> HttpResponse:
    derivation, si = computed_derivation(request, pk), request.user.si
    request.actor.require(APPROVE, derivation)
    form = ApprovalForm(posted(request), derivation)
    if form.is_valid():
        with errors_on(form):
            given = form.cleaned_data
            approval.approve(request.actor, derivation, given.get("effective_on"), given["note"])
            messages.success(request, _("Approved."))
            return redirect(derivation)
    if not form.is_bound and derivation.state != Derivation.State.DRAFT:
        return redirect(derivation)
    history = history_of(derivation.organisation, derivation.species)
    earlier = history.newest if history else None
    return derivation_tab(
        request,
        derivation,
        "approve",
        "",
        form=form,
        obstacles=approval.obstacles(request.actor, derivation),
        earlier=earlier,
        values=value_tables.side_by_side(changes(earlier, derivation), si)
        if earlier
        else value_tables.design_values(derivation, si),
        checks=checks_of(derivation, Outcome.FAILED, Outcome.NOT_RUN, Outcome.OVERRIDDEN),
        excluded=sum(len(source.exclusions) for source in derivation.sources.all()),
    )


def withdraw(request: PageRequest, pk: int) -> HttpResponse:
    derivation = visible_derivation(request, pk)
    request.actor.require(DERIVE, derivation)
    form = ReasonForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            approval.withdraw(request.actor, derivation, form.cleaned_data["reason"])
            return redirect(derivation)
    return form_page(
        request,
        form,
        _("Withdraw %s") % derivation,
        submit=_("Withdraw"),
        back=derivation.get_absolute_url(),
        intro=_("It stays on record, and its values can never be published."),
    )
