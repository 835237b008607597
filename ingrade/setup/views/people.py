from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ingrade.accounts.models import Membership, Token
from ingrade.accounts.permissions import SET_UP
from ingrade.setup.actions import people, tokens
from ingrade.setup.first_run import is_welcome
from ingrade.setup.forms import NewUserForm, PersonForm, RoleForm, UserForm
from ingrade.setup.views.organisations import refusal_shown, require_administrator, saved
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest


@login_not_required
def welcome(request: HttpRequest, key: str) -> HttpResponse:
    if not is_welcome(key):
        raise Http404
    form = PersonForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            login(request, people.create_first_administrator(*form.person()))
            return redirect("setup:index")
    return form_page(request, form, _("Create the first administrator"), submit=_("Create"))


def new_user(request: PageRequest) -> HttpResponse:
    require_administrator(request)
    form = NewUserForm(posted(request), request.user)
    if form.is_valid():
        with errors_on(form):
            return saved(request, people.create_user(request.actor, *form.person(), *form.post()))
    return form_page(request, form, _("New user"), back=reverse("setup:index"))


def change_user(request: PageRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(people.administered_users(request.user), pk=pk)
    form = UserForm(posted(request), instance=person, initial={"seen": person.edition})
    if form.is_valid():
        values = form.cleaned_data
        with errors_on(form):
            people.change_user(request.actor, person, values["new_password"], seen=values["seen"])
            if person == request.user:
                update_session_auth_hash(request, person)
            return saved(request, person)
    return form_page(
        request,
        form,
        person.username,
        back=reverse("setup:index"),
        template="setup/user.html",
        person=person,
        posts=person.memberships.filter(organisation__in=SET_UP.organisations(request.user)),
    )


def grant_role(request: PageRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(people.administered_users(request.user), pk=pk)
    form = RoleForm(posted(request), request.user)
    back = reverse("setup:user", args=[pk])
    if form.is_valid():
        with errors_on(form):
            people.grant_role(request.actor, person, *form.post())
            return redirect(back)
    return form_page(request, form, _("Add a role for %(user)s") % {"user": person}, back=back)


@require_POST
def remove_role(request: PageRequest, pk: int) -> HttpResponse:
    posts = Membership.objects.filter(organisation__in=SET_UP.organisations(request.user))
    post = get_object_or_404(posts, pk=pk)
    with refusal_shown(request):
        people.remove_role(request.actor, post)
    return redirect("setup:index")


@require_POST
def reset_device(request: PageRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(people.administered_users(request.user), pk=pk)
    with refusal_shown(request):
        people.reset_second_step(request.actor, person)
        messages.success(request, _("%s can log in with the password alone.") % person)
    return redirect("setup:user", pk)


@require_POST
def revoke_token(request: PageRequest, pk: int) -> HttpResponse:
    theirs = Token.objects.filter(user__in=people.administered_users(request.user))
    tokens.revoke_token(request.actor, get_object_or_404(theirs, pk=pk))
    messages.success(request, _("The token is revoked."))
    return redirect("setup:index")
