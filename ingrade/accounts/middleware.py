from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import HttpResponseClientRedirect

from ingrade.accounts.models import User

_ON_THE_WAY = ("mfa_activate_totp", "account_reauthenticate", "account_logout")


class SecondStepMiddleware(MiddlewareMixin):
    """Someone who must have a second step, and has none, can only set it up."""

    def process_view(self, request: HttpRequest, view: Any, *args: Any) -> HttpResponse | None:
        match, user = request.resolver_match, request.user
        if not getattr(view, "login_required", True) or (match and match.view_name in _ON_THE_WAY):
            return None
        if not isinstance(user, User) or not user.needs_second_step or user.has_second_step:
            return None
        page = reverse("mfa_activate_totp")
        return (
            HttpResponseClientRedirect(page) if "HX-Request" in request.headers else redirect(page)
        )
