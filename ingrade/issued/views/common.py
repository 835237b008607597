from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Permission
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
