"""Single sign-on by OpenID Connect.

It opens only an account whose owner has connected it while logged in. No claim of the provider's,
such as an address, ever picks an account or makes one.
"""

import hashlib
import logging
from typing import Any

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialLogin
from allauth.socialaccount.providers.openid_connect import views
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET, require_POST

logger = logging.getLogger(__name__)


class Adapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def populate_user(self, request: HttpRequest, sociallogin: SocialLogin, data: Any) -> Any:
        # Another provider may give the same id to someone else.
        issuer, account = sociallogin.provider.server_url, sociallogin.account
        account.uid = hashlib.sha256(f"{issuer} {account.uid}".encode()).hexdigest()
        return sociallogin.user

    def authenticate_by_email(self, sociallogin: SocialLogin) -> None:
        return None

    def is_open_for_signup(self, request: HttpRequest, sociallogin: SocialLogin) -> bool:
        raise ImmediateHttpResponse(render(request, "socialaccount/unknown.html", status=403))

    def on_authentication_error(self, request: HttpRequest, provider: Any, **details: Any) -> None:
        cause = details["exception"] or request.GET.get("error") or "it wasn't begun here"
        raise ImmediateHttpResponse(_failed(request, cause))


@login_not_required
@require_POST
def login(request: HttpRequest, provider_id: str) -> HttpResponse:
    return _ask_provider(views.login, request, provider_id)


@login_not_required
@require_GET
def callback(request: HttpRequest, provider_id: str) -> HttpResponse:
    return _ask_provider(views.callback, request, provider_id)


def _ask_provider(view: Any, request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        response: HttpResponse = view(request, provider_id)
    except OSError as error:  # allauth lets a failure to read the provider's addresses through
        return _failed(request, error)
    return response


def _failed(request: HttpRequest, cause: object) -> HttpResponse:
    logger.warning("Single sign-on failed: %s", str(cause)[:500])
    return render(request, "socialaccount/failed.html", status=401)
