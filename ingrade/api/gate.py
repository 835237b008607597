"""What every request passes before its route: the token, its limits, and the receipt."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _
from ninja.operation import Operation
from pydantic import BaseModel

from ingrade.accounts.api import ApiRequest, TokenAuth
from ingrade.api import bodies, rates, receipts
from ingrade.api.errors import EXPLAINED, error, explain, faults_of
from ingrade.standards import InputError

_AUTH = TokenAuth()


def gate(run: Any) -> Callable[..., HttpResponse]:
    """Wraps an operation's `run`, so it comes before the input is validated."""
    operation: Operation = run.__self__

    def guarded(request: ApiRequest, **route: Any) -> HttpResponse:
        try:
            return _admit(operation, request, route, partial(run, request, **route))
        except EXPLAINED as problem:
            return explain(request, problem)

    return guarded


def _admit(
    operation: Operation, request: ApiRequest, route: dict[str, Any], run: Callable[[], Any]
) -> HttpResponse:
    actor = _AUTH(request)
    if not (actor and actor.token):
        return error(401)
    request.auth = actor
    if wait := rates.seconds_to_wait(actor.token):
        response = error(429)
        response["Retry-After"] = wait
        return response
    if any(isinstance(value, int) and value > bodies.LARGEST for value in route.values()):
        raise Http404
    if actor.only_line:
        _keep_to_line(operation, request, route)
    if request.method == "GET":
        answer: HttpResponse = run()
        return answer
    if actor.token.read_only:
        raise PermissionDenied(_("This token may only read."))
    is_brief = hasattr(operation.view_func, "is_brief")
    return receipts.once(request, bodies.content_of(request), run, is_brief=is_brief)


def _keep_to_line(operation: Operation, request: ApiRequest, route: dict[str, Any]) -> None:
    code = None
    if line_of := getattr(operation.view_func, "line_of", None):
        code = line_of(request, **route)
    elif f"{operation.path}/".startswith("/lines/{code}/"):
        code = route["code"]
    if not code:
        raise PermissionDenied(_("This token is limited to the line %s.") % request.auth.only_line)
    if code != request.auth.only_line:
        raise Http404


def in_sent_words(view: Callable[..., Any]) -> Callable[..., Any]:
    """Forms and actions say `plant` and `seen`, where a client sent `plant_id` and `edition`."""

    @wraps(view)
    def reworded(request: ApiRequest, **given: Any) -> Any:
        try:
            return view(request, **given)
        except (InputError, ValidationError) as problem:
            schemas = (type(each) for each in given.values() if isinstance(each, BaseModel))
            sent = (name for schema in schemas for name in schema.model_fields)
            names: dict[str | None, str] = {name.removesuffix("_id"): name for name in sent}
            names["seen"] = "edition"
            return error(422, [(names.get(f, f), cause) for f, cause in faults_of(problem)])

    return reworded
