from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ingrade.accounts.models import Organisation, Plant, Role, Token
from ingrade.accounts.permissions import SET_UP
from ingrade.errors import Refused
from ingrade.setup.actions.organisations import save_organisation, save_plant
from ingrade.setup.actions.people import administered_users
from ingrade.setup.forms import OrganisationForm, PlantForm
from ingrade.setup.models import Invitation
from ingrade.standards import InputError
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.registry import render_panels
from ingrade.ui.requests import PageRequest


def require_administrator(request: PageRequest) -> None:
    if not request.user.has_role(Role.ADMINISTRATOR):
        raise PermissionDenied(_("Only an administrator may change the set-up."))


@contextmanager
def refusal_shown(request: PageRequest) -> Iterator[None]:
    """For a button that has no form to show a refusal on."""
    try:
        yield
    except (Refused, InputError) as refusal:
        messages.error(request, str(refusal))


def saved(request: PageRequest, record: object) -> HttpResponse:
    messages.success(request, _("Saved: %(record)s.") % {"record": record})
    return redirect("setup:index")


@require_safe
def index(request: PageRequest) -> HttpResponse:
    require_administrator(request)
    organisations = SET_UP.organisations(request.user).exclude(kind=Organisation.Kind.HOST)
    plants = Plant.objects.filter(organisation__in=organisations)
    users = administered_users(request.user)
    invitations = Invitation.objects.unanswered().filter(
        organisation__in=SET_UP.organisations(request.user)
    )
    tokens = Token.objects.filter(user__in=users, revoked_at=None)
    context = {
        "invitations": invitations.select_related("organisation", "plant", "message"),
        "tokens": tokens.select_related("user").order_by("user", "pk"),
        "organisations": organisations,
        "may_add_plant": organisations.filter(kind=Organisation.Kind.COMPANY).exists(),
        "plants": plants.select_related("organisation", "agency").prefetch_related("shifts"),
        "users": users.prefetch_related("memberships__organisation", "memberships__plant"),
        "panels": render_panels("setup", request),
    }
    return render(request, "setup/index.html", context)


def organisation(request: PageRequest, pk: int | None = None, kind: str = "") -> HttpResponse:
    require_administrator(request)
    if pk is None:
        record = Organisation(kind=kind)
        title = _("New agency") if kind == Organisation.Kind.AGENCY else _("New company")
    else:
        record = get_object_or_404(SET_UP.organisations(request.user), pk=pk)
        title = record.name
    form = OrganisationForm(posted(request), instance=record, initial={"seen": record.edition})
    if form.is_valid():
        with errors_on(form):
            save_organisation(request.actor, record, seen=form.cleaned_data["seen"])
            return saved(request, record)
    return form_page(request, form, title, back=reverse("setup:index"))


def plant(request: PageRequest, pk: int | None = None) -> HttpResponse:
    require_administrator(request)
    plants = Plant.objects.filter(organisation__in=SET_UP.organisations(request.user))
    record = None if pk is None else get_object_or_404(plants, pk=pk)
    title = record.name if record else _("New plant")
    form = PlantForm(posted(request), request.user, record)
    if form.is_valid():
        values = form.cleaned_data
        with errors_on(form):
            save_plant(request.actor, form.instance, values["shifts"], seen=values["seen"])
            return saved(request, form.instance)
    return form_page(request, form, title, back=reverse("setup:index"))
