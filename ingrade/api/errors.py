"""One shape for every API error: {"detail": "...", "errors": [{"field", "message"}]}."""

import logging
from collections.abc import Callable, Sequence

from django.core import exceptions
from django.db import OperationalError
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from ninja import Schema
from ninja.errors import HttpError, ValidationError

from ingrade.errors import Refused
from ingrade.standards import InputError

logger = logging.getLogger(__name__)

MEANINGS = {
    400: "The request can't be read.",
    401: "Send a valid token, as in `Authorization: Bearer TOKEN`.",
    403: "Your role or your token may not do this.",
    404: "It doesn't exist, or belongs to someone else.",
    405: "This route doesn't take that method.",
    409: "The record's state forbids this.",
    422: "The input can't be used. Nothing was stored.",
    429: "This token has sent too many requests. Wait for the seconds in `Retry-After`.",
    500: "The server failed, and has logged why.",
    503: "The database doesn't answer. Send this again, with the same key.",
}
EXPLAINED = (
    *(InputError, Refused, exceptions.PermissionDenied, exceptions.ValidationError),
    *(OperationalError, ValidationError, HttpError, Http404),
)
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "5"}}
_MOST_FIELDS = 50

# Each is a field, or None for the request as a whole, and what is wrong with it.
Faults = Sequence[tuple[str | None, str]]


class FieldError(Schema):
    field: str
    message: str


class Error(Schema):
    detail: str
    errors: list[FieldError]


def error(status: int, faults: Faults = ()) -> HttpResponse:
    faults = faults[:_MOST_FIELDS]
    detail = "; ".join(f"{field}: {cause}" if field else cause for field, cause in faults)
    body = {
        "detail": detail or MEANINGS.get(status, MEANINGS[400 if status < 500 else 500]),
        "errors": [{"field": field, "message": cause} for field, cause in faults if field],
    }
    return JsonResponse(body, status=status, headers=_HEADERS.get(status))


def faults_of(problem: InputError | exceptions.ValidationError) -> Faults:
    if isinstance(problem, InputError):
        return [(problem.field, str(problem))]
    if not hasattr(problem, "error_dict"):
        return [(None, cause) for cause in problem.messages]
    return [
        (None if field == exceptions.NON_FIELD_ERRORS else field, cause)
        for field, causes in problem.message_dict.items()
        for cause in causes
    ]


def _place(location: Sequence[str | int]) -> str:
    # The first parts say "body" and name the view's argument.
    parts = location[2:] if location[0] == "body" else location[1:]
    path = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in parts)
    return path.lstrip(".") or "body"


def explain(request: HttpRequest, problem: object) -> HttpResponse:
    """For any of `EXPLAINED`."""
    match problem:
        case ValidationError():
            found = [(each["loc"], each["msg"]) for each in problem.errors]
            return error(
                422, [(_place(at), why.removeprefix("Value error, ")) for at, why in found]
            )
        case InputError() | exceptions.ValidationError():
            return error(422, faults_of(problem))
        case HttpError(status_code=400):
            return error(422, [(None, "The body is not valid JSON.")])
        case HttpError():
            return error(problem.status_code)
        case exceptions.PermissionDenied():
            return error(403, [(None, str(problem))])
        case Refused():
            return error(409, [(None, str(problem))])
        case OperationalError():
            logger.error("The database doesn't answer: %s", problem)
            return error(503)
    return error(404)


class ErrorMiddleware:
    """Gives the same shape to the errors that Django answers itself, such as an unknown route's."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not request.path_info.startswith("/api/"):
            return self.get_response(request)
        query = request.META.get("QUERY_STRING", "")
        if "\0" in request.path + query or "%00" in query:
            return error(422, [(None, "The address holds a character that is not text.")])
        response = self.get_response(request)
        if response.status_code < 400 or "json" in response.get("Content-Type", ""):
            return response
        shaped = error(response.status_code)
        for name, value in response.items():
            if name not in ("Content-Type", "Content-Length"):
                shaped[name] = value
        return shaped
