from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ingrade.setup.actions.people import change_address, choose_units
from ingrade.setup.actions.tokens import issue_token, revoke_token
from ingrade.setup.forms import AddressForm, TokenForm, UnitsForm
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest


def profile(request: PageRequest) -> HttpResponse:
    user = request.user
    chosen = request.POST if "units" in request.POST else None
    units = UnitsForm(chosen, initial={"units": user.units})
    if units.is_valid():
        choose_units(request.actor, units.cleaned_data["units"])
        messages.success(request, _("Your units are saved."))
        return redirect("setup:profile")
    token = TokenForm(request.POST if "name" in request.POST else None)
    secret = None
    if token.is_valid():
        with errors_on(token):
            secret, token = issue_token(request.actor, user, **token.cleaned_data), TokenForm()
    tokens = user.tokens.filter(revoked_at=None)
    context = {"units": units, "token_form": token, "secret": secret, "tokens": tokens}
    return render(request, "setup/profile.html", context)


@require_POST
def revoke(request: PageRequest, pk: int) -> HttpResponse:
    revoke_token(request.actor, get_object_or_404(request.user.tokens, pk=pk))
    return redirect("setup:profile")


def address(request: PageRequest) -> HttpResponse:
    form = AddressForm(posted(request), initial={"email": request.user.email})
    if form.is_valid():
        with errors_on(form):
            change_address(request.actor, **form.cleaned_data)
            messages.success(request, _("Your address is saved."))
            return redirect("setup:profile")
    return form_page(request, form, _("Your address"), back=reverse("setup:profile"))
