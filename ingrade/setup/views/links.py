"""Invitations and new passwords: the two links that open an account."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ingrade.accounts.actors import Actor
from ingrade.accounts.permissions import SET_UP
from ingrade.mail import outbox
from ingrade.setup.actions import invitations, passwords
from ingrade.setup.actions.people import administered_users
from ingrade.setup.forms import ForgottenForm, InvitationForm, JoinForm, NewPasswordForm
from ingrade.setup.models import Invitation
from ingrade.setup.views.organisations import refusal_shown, require_administrator
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest


def invite(request: PageRequest) -> HttpResponse:
    require_administrator(request)
    form = InvitationForm(posted(request), request.user)
    if form.is_valid():
        email, name = form.cleaned_data["email"], form.cleaned_data["name"]
        with errors_on(form):
            return _invited(request, *invitations.invite(request.actor, email, name, *form.post()))
    intro = _("They get a link by mail, and choose their own username and password.")
    if not outbox.is_on():
        intro = _("Mail is off, so you will get a link to pass on to them.")
    back = reverse("setup:index")
    return form_page(request, form, _("Invite a user"), submit=_("Invite"), back=back, intro=intro)


@require_POST
def change_invitation(request: PageRequest, pk: int) -> HttpResponse:
    mine = Invitation.objects.filter(organisation__in=SET_UP.organisations(request.user))
    invitation = get_object_or_404(mine, pk=pk)
    with refusal_shown(request):
        if "renew" in request.POST:
            return _invited(request, *invitations.renew(request.actor, invitation))
        invitations.withdraw(request.actor, invitation)
        messages.success(request, _("The invitation is withdrawn."))
    return redirect("setup:index")


def _invited(request: PageRequest, invitation: Invitation, path: str) -> HttpResponse:
    if not invitation.message:
        return _hand_over(request, invitation, path, _("%d days") % invitations.LIFE.days)
    messages.success(request, _("The invitation to %s is in the outbox.") % invitation.email)
    return redirect("setup:index")


def _hand_over(request: PageRequest, person: object, path: str, life: str) -> HttpResponse:
    url = request.build_absolute_uri(path) if outbox.links_are_local() else outbox.link(path)
    context = {"person": person, "url": url, "life": life, "mail_is_on": outbox.is_on()}
    return render(request, "setup/link.html", context)


@login_not_required
def join(request: HttpRequest, key: str) -> HttpResponse:
    invitation = invitations.invitation_for(key)
    if invitation is None:
        return _dead_link(request)
    form = JoinForm(posted(request), invitation)
    if form.is_valid():
        with errors_on(form):
            user = invitations.accept(invitation, *form.person())
            messages.success(request, _("Your account is ready. Log in as %s.") % user.username)
            return redirect("account_login")
    values = {"role": invitation.get_role_display(), "where": invitation.where}
    intro = _("You are invited in this role: %(role)s, %(where)s.") % values
    return form_page(request, form, _("Create your account"), submit=_("Create"), intro=intro)


@require_POST
def issue_password_link(request: PageRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(administered_users(request.user), pk=pk)
    with refusal_shown(request):
        if path := passwords.issue_link(request.actor, person):
            hours = passwords.LIFE.total_seconds() // 3600
            return _hand_over(request, person, path, _("%d hours") % hours)
        messages.success(request, _("A link for %s is in the outbox.") % person.email)
    return redirect("setup:user", pk)


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    title = _("Forgotten password")
    if not outbox.is_on():
        text = _("Mail is off. Ask your administrator for a link that sets a new password.")
        return render(request, "setup/told.html", {"title": title, "text": text})
    form = ForgottenForm(posted(request))
    if form.is_valid():
        passwords.ask_for_link(form.cleaned_data["login"])
        text = _(
            "If that account has an address, a link is on its way there. "
            "If none comes, ask your administrator."
        )
        return render(request, "setup/told.html", {"title": title, "text": text})
    return form_page(
        request, form, title, submit=_("Mail me a link"), back=reverse("account_login")
    )


@login_not_required
def reset_password(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    user = passwords.user_for(pk, key)
    if user is None:
        return _dead_link(request)
    form = NewPasswordForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            passwords.reset(Actor(user), user, form.cleaned_data["password"])
            messages.success(request, _("Your password is set. Log in as %s.") % user.username)
            return redirect("account_login")
    return form_page(request, form, _("A new password for %s") % user.username)


def _dead_link(request: HttpRequest) -> HttpResponse:
    text = _("It has been used or withdrawn, or has expired. Ask for a new one.")
    context = {"title": _("This link no longer works"), "text": text}
    return render(request, "setup/told.html", context, status=404)
