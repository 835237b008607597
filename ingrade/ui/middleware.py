import logging
import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, HttpResponseNotAllowed
from django.shortcuts import resolve_url
from django.utils.cache import add_never_cache_headers
from django_htmx.http import HttpResponseClientRedirect

from ingrade.accounts.actors import Actor
from ingrade.ui.requests import PageRequest

logger = logging.getLogger("ingrade.requests")

_PAGE_METHODS = ("GET", "HEAD", "POST")

Responder = Callable[[HttpRequest], HttpResponse]


def log_requests(get_response: Responder) -> Responder:
    def respond(request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        response = get_response(request)
        if logger.isEnabledFor(logging.INFO):
            # As the view had it: finding the user now could need a database that has failed.
            actor = getattr(request, "actor", None) or getattr(request, "auth", None)
            fields = {
                "method": request.method,
                "path": request.path,
                "status": response.status_code,
                "ms": round(1000 * (time.perf_counter() - started)),
                "actor": str(actor) if actor else None,
                "address": request.META.get("REMOTE_ADDR"),
            }
            logger.info("%(method)s %(path)s %(status)s", fields, extra={"fields": fields})
        return response

    return respond


class PageMiddleware:
    def __init__(self, get_response: Callable[[PageRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: PageRequest) -> HttpResponse:
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return HttpResponseBadRequest("The address holds a character that is not text.")
        if request.method not in _PAGE_METHODS and not request.path.startswith("/api/"):
            return HttpResponseNotAllowed(_PAGE_METHODS)  # a view would take it for a GET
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
