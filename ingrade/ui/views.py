from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from ingrade.ui.registry import render_panels
from ingrade.ui.requests import PageRequest


@require_safe
def home(request: PageRequest) -> HttpResponse:
    return render(request, "ui/home.html", {"panels": render_panels("home", request)})


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return render(request, "ui/expired.html", status=403)
