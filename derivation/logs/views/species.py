from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from derivation.logs import wording
from derivation.logs.actions.species import keep_species
from derivation.logs.forms.species import SawnForm, SpeciesForm
from derivation.logs.models import FIGURES, Species
from derivation.permissions import DERIVE
from ingrade.standards import d245
from ingrade.ui.forms import errors_on, form_page, offer, posted
from ingrade.ui.requests import PageRequest


def species_list(request: PageRequest) -> HttpResponse:
    context = {
        "title": _("Clear wood"),
        "tab": "species",
        "kept": Species.objects.visible_to(request.user).filter(correction=None),
        "may_derive": DERIVE.organisations(request.user).exists(),
    }
    return render(request, "logs/species_list.html", context)


def species(request: PageRequest, pk: int) -> HttpResponse:
    kept = get_object_or_404(Species.objects.visible_to(request.user), pk=pk)
    form = SawnForm(posted(request), si=request.user.si)
    if not form.is_bound:
        form.fill({})
    context: dict[str, Any] = {
        "title": kept.name,
        "tab": "species",
        "species": kept,
        "wood": kept.clear_wood(),
        "versions": list(kept.versions().select_related("by")),
        "may_derive": request.actor.may(DERIVE, kept),
        "form": form,
    }
    if form.is_valid():
        with errors_on(form):
            found = d245.design_values(kept.clear_wood(), **form.cleaned_data)
            context["values"] = wording.values(found, request.user.si)
            context["working"] = [step for value in found.values() for step in value.steps]
    return render(request, "logs/species.html", context)


def keep(request: PageRequest, pk: int | None = None) -> HttpResponse:
    old = get_object_or_404(Species.objects.visible_to(request.user), pk=pk) if pk else None
    agencies = DERIVE.organisations(request.user)
    if not agencies.exists():
        raise PermissionDenied(_("Only an agency's engineer may keep clear-wood values."))
    about = ("name", "source", "hardwood")
    initial = {name: getattr(old, name) for name in (*about, *FIGURES)} if old else {}
    form = SpeciesForm(
        posted(request), si=request.user.si, is_correction=bool(old), initial=initial
    )
    offer(form, "agency", agencies)
    if form.is_valid():
        given = form.cleaned_data
        with errors_on(form):
            kept = keep_species(
                request.actor,
                old.organisation if old else given["agency"],
                given,
                **{name: given[name] for name in about},
                supersedes=old,
                reason=given["reason"] or "",
            )
            return redirect(kept)
    title = _("Correct %s") % old if old else _("Add a species")
    return form_page(request, form, title, template="logs/keep.html")
