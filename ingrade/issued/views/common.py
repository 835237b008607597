from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Permission, owner_of
from ingrade.issued.kinds import KINDS, Kind
from ingrade.ui.requests import PageRequest


def kind_named(name: str) -> Kind[Any]:
    if name not in KINDS:
        raise Http404
    return KINDS[name]


def offered(request: PageRequest, kind: Kind[Any], permission: Permission) -> list[Any]:
    """The subjects to choose from, or only the one that the address names."""
    if "subject" in request.GET or not kind.has_period:
        subjects = [kind.subject_named(request.user, request.GET.get("subject", ""))]
    elif not (subjects := list(kind.subjects(request.user))):
        raise Http404
    allowed = [each for each in subjects if request.actor.may(permission, kind.owner(each))]
    if not allowed:
        raise PermissionDenied(_("Your role may not %s.") % permission.what)
    return allowed


def chooser(
    request: PageRequest, kind: Kind[Any], subjects: list[Any], back: str
) -> HttpResponse | None:
    """Shifts, days and readers are a plant's own, so among several plants the subject is first."""
    if request.method == "POST" or len({owner_of(kind.owner(each)) for each in subjects}) < 2:
        return None
    choices = [(getattr(each, kind.named_by), kind.label(each)) for each in subjects]
    return render(request, "issued/choose.html", {"kind": kind, "choices": choices, "back": back})
