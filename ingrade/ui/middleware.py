from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponse, HttpResponseBadRequest
from django.shortcuts import resolve_url
from django.utils.cache import add_never_cache_headers
from django_htmx.http import HttpResponseClientRedirect

from ingrade.accounts.actors import Actor
from ingrade.ui.requests import PageRequest


class PageMiddleware:
    def __init__(self, get_response: Callable[[PageRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: PageRequest) -> HttpResponse:
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return HttpResponseBadRequest("The address holds a character that is not text.")
        response = self.get_response(request)
        # The Back button must not bring back yesterday's "in control".
        add_never_cache_headers(response)
        if request.htmx and response.get("Location", "").startswith(
            resolve_url(settings.LOGIN_URL)
        ):
            page = request.htmx.current_url_abs_path or "/"
            return HttpResponseClientRedirect(redirect_to_login(page).url)
        return response

    def process_view(self, request: PageRequest, view: Any, *args: Any) -> None:
        # Never for a visitor: an actor with no user is the system.
        if getattr(view, "login_required", True) and request.user.is_authenticated:
            request.actor = Actor(request.user)
