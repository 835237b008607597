from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from derivation.actions.approval import can_be_withdrawn
from derivation.claims import is_partial
from derivation.diagnostics import checks_of
from derivation.display import value_tables
from derivation.display.records import option_facts, signed
from derivation.forms.derivations import DerivationForm, as_before
from derivation.models import DataSet, Derivation
from derivation.permissions import APPROVE, DERIVE
from derivation.published import published_derivation
from derivation.views.common import derivation_tab, visible_derivation, whole_number
from ingrade.jobs.health import progress_of
from ingrade.standards.steps import Outcome
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest


def start(request: PageRequest) -> HttpResponse:
    if not DERIVE.organisations(request.user).exists():
        raise PermissionDenied(_("Only an agency's engineers may derive design values."))
    initial = {}
    if (earlier := whole_number(request, "like")) is not None:
        initial = as_before(visible_derivation(request, earlier))
    visible = DataSet.objects.visible_to(request.user)
    if data_set := visible.filter(pk=whole_number(request, "data_set") or 0).first():
        initial = {"data_sets": [data_set.pk], "name": data_set.name, "species": data_set.species}
    form = DerivationForm(posted(request), request.user, initial=initial)
    if form.is_valid():
        with errors_on(form):
            return redirect(form.start(request.actor))
    return form_page(
        request,
        form,
        _("Derive design values"),
        submit=_("Derive"),
        back=reverse("derivation:derivations"),
        template="derivation/start.html",
    )


def overview(request: PageRequest, pk: int) -> HttpResponse:
    derivation, si = visible_derivation(request, pk), request.user.si
    if not derivation.is_computed:
        return record(request, pk)
    found = derivation.result.found
    in_force = published_derivation(derivation.organisation, derivation.species)
    is_draft = derivation.state == Derivation.State.DRAFT
    return derivation_tab(
        request,
        derivation,
        "overview",
        "overview",
        values=value_tables.design_values(derivation, si),
        governing=value_tables.governing(derivation, si),
        partial=is_partial(found),
        rounding=value_tables.rounding_note(),
        checks=checks_of(derivation, Outcome.FAILED, Outcome.NOT_RUN, Outcome.OVERRIDDEN),
        failed=len(checks_of(derivation, Outcome.FAILED)),
        earlier=in_force if in_force != derivation else None,
        may_approve=is_draft
        and request.actor.may(APPROVE, derivation)
        and not derivation.is_work_of(request.user),
    )


def progress(request: PageRequest, pk: int) -> HttpResponse:
    derivation = visible_derivation(request, pk)
    if derivation.state != Derivation.State.RUNNING:
        return HttpResponseClientRefresh()
    context = {"derivation": derivation, "jobs": progress_of(derivation)}
    return render(request, "derivation/progress.html", context)


def record(request: PageRequest, pk: int) -> HttpResponse:
    derivation = visible_derivation(request, pk)
    facts: list[tuple[object, object]] = [
        (_("Started by"), signed(derivation.by, derivation.created_at))
    ]
    if derivation.is_computed:
        facts.append((_("Software"), f"InGrade {derivation.result.version}"))
        facts.append((_("SHA-256 of the result"), derivation.result.digest))
    for label, name in (
        (_("Approved by"), "approval"),
        (_("Published by"), "publication"),
        (_("Withdrawn by"), "withdrawal"),
    ):
        if decision := getattr(derivation, name, None):
            said = decision.reason or getattr(decision, "authority", "")
            facts.append((label, f"{signed(decision.by, decision.at)}\n{said}".strip()))
    visible = Derivation.objects.visible_to(request.user)
    return derivation_tab(
        request,
        derivation,
        "record",
        "record",
        facts=facts,
        options=option_facts(derivation),
        sources=derivation.sources.select_related("data_set"),
        can_withdraw=can_be_withdrawn(derivation),
        others=visible.filter(result__error="").exclude(pk=pk).order_by("-pk"),
        jobs=progress_of(derivation),
    )
