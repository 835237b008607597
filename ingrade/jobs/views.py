from django.contrib.auth.decorators import login_not_required
from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from ingrade.jobs.health import problems


@login_not_required
@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        found = problems()
    except Error:
        found = ["The database doesn't answer."]
    if found:
        return JsonResponse({"status": "failing", "reason": " ".join(found)}, status=503)
    return JsonResponse({"status": "ok"})
