from functools import partial
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from derivation.end_use.sources import end_use_url
from derivation.logs import wording
from derivation.logs.actions.grades import approve_grade, obstacles, save_grade, withdraw_grade
from derivation.logs.archive import archive_of
from derivation.logs.designs import rules_from
from derivation.logs.drawing import draw
from derivation.logs.families import family_key
from derivation.logs.forms.grades import ApprovalForm, BeamForm, WallForm, WithdrawalForm
from derivation.logs.models import LogGrade, Rules, Species
from derivation.logs.sheet import rule_sheet
from derivation.permissions import APPROVE, DERIVE
from ingrade.archives.downloads import archive_file
from ingrade.reports import download, pdf
from ingrade.standards import InputError, d245
from ingrade.ui.forms import errors_on, form_page, offer, posted
from ingrade.ui.requests import PageRequest

_PAGE = 50


def _visible(request: PageRequest, pk: int) -> LogGrade:
    return get_object_or_404(LogGrade.objects.visible_to(request.user).with_state(), pk=pk)


def _shown(rules: Rules, si: bool) -> dict[str, Any]:
    return {
        "rules": rules,
        "section": wording.section(rules, si),
        "drawing": draw(rules, si),
        "facts": wording.facts(rules, si),
        "knots": wording.knots(rules, si),
        "values": wording.values(rules.design_values, si),
    }


def grades(request: PageRequest) -> HttpResponse:
    visible = LogGrade.objects.visible_to(request.user).with_state().order_by("-pk")
    page = Paginator(visible, _PAGE).get_page(request.GET.get("page"))
    rows = [(grade, wording.section(grade.rules, request.user.si)) for grade in page]
    context = {"title": _("Log grades"), "tab": "logs", "page": page, "rows": rows}
    return render(request, "logs/grades.html", context)


def design(request: PageRequest, kind: str, like: int | None = None) -> HttpResponse:
    """Anyone may try a design. Only an engineer saves one."""
    user, is_wall = request.user, kind == LogGrade.Kind.WALL
    may_save = DERIVE.organisations(user).exists()
    form = (WallForm if is_wall else BeamForm)(posted(request), si=user.si, may_save=may_save)
    kept = Species.objects.visible_to(user).filter(correction=None)
    offer(form, "species", kept)
    old = _visible(request, like) if like else None
    if not form.is_bound:
        start = old.design if old and old.kind == kind else {}
        form.fill({**start, "species": old.species.versions().last() if old else kept.first()})
    title = _("A wall-log grade") if is_wall else _("A sawn round beam grade")
    context = {"title": title, "tab": "logs", "form": form}
    if form.is_valid():
        species = form.cleaned_data["species"]
        with errors_on(form):
            wood = species.clear_wood() if species else d245.ClearWood()
            context |= _shown(rules_from(kind, form.design(), wood), user.si)
            if "save" in request.POST:
                if not species:
                    raise InputError(_("A saved grade needs a species."), field="species")
                name = form.cleaned_data["name"] or ""
                return redirect(save_grade(request.actor, species, kind, form.design(), name))
    return render(request, "logs/design.html", context)


def grade(request: PageRequest, pk: int) -> HttpResponse:
    saved, si = _visible(request, pk), request.user.si
    form = ApprovalForm(posted(request), initial={"effective_on": timezone.localdate()})
    if form.is_valid():
        with errors_on(form):
            approve_grade(request.actor, saved, **form.cleaned_data)
            return redirect(saved)
    context = {
        "title": saved.name,
        "tab": "logs",
        "grade": saved,
        "form": form,
        "may_derive": request.actor.may(DERIVE, saved),
        "may_approve": request.actor.may(APPROVE, saved),
        "obstacles": obstacles(request.actor, saved),
        "end_use": end_use_url("logs", saved.pk),
        "family": family_key(saved),
        "outline": [*wording.curve(saved.design, si), *wording.corners(saved.design, si)],
    }
    return render(request, "logs/grade.html", context | _shown(saved.rules, si))


def withdraw(request: PageRequest, pk: int) -> HttpResponse:
    saved = _visible(request, pk)
    request.actor.require(DERIVE, saved)
    form = WithdrawalForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            withdraw_grade(request.actor, saved, form.cleaned_data["reason"])
            return redirect(saved)
    intro = _("Its record stays, but no piece is checked against it and its values aren't offered.")
    title, back = _("Withdraw %s") % saved, saved.get_absolute_url()
    return form_page(request, form, title, submit=_("Withdraw"), back=back, intro=intro)


def sheet(request: PageRequest, pk: int) -> HttpResponse:
    saved = _visible(request, pk)
    return download(pdf(rule_sheet(saved, request.user.si)), f"{saved.name} rules.pdf")


@require_safe
def archive(request: PageRequest, pk: int) -> HttpResponse:
    saved = _visible(request, pk)
    return archive_file(partial(archive_of, saved), saved.organisation)
