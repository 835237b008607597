"""One shape for every API error: {"detail": "...", "errors": [{"field", "message"}]}."""

import logging
from collections.abc import Sequence
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import OperationalError
from django.http import Http404, HttpRequest, HttpResponse
from ninja import NinjaAPI, Schema
from ninja.errors import HttpError, ValidationError

from ingrade.errors import Refused
from ingrade.standards import InputError

logger = logging.getLogger(__name__)


class FieldError(Schema):
    field: str
    message: str


class Error(Schema):
    detail: str
    errors: list[FieldError]


ERRORS: dict[Any, Any] = {frozenset({401, 403, 404, 409, 422, 503}): Error}


def _place(location: Sequence[str | int]) -> str:
    # The first parts say "body" and name the view's argument.
    parts = location[2:] if location[0] == "body" else location[1:]
    path = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in parts)
    return path.lstrip(".") or "body"


def _explain(error: Exception) -> tuple[int, str, list[tuple[str, str]]]:
    match error:
        case ValidationError():
            return 422, "", [(_place(e["loc"]), e["msg"]) for e in error.errors[:50]]
        case InputError():
            return 422, str(error), [(error.field, str(error))] if error.field else []
        case HttpError(status_code=400):
            return 422, "The body is not valid JSON, or is too large.", []
        case HttpError():
            return error.status_code, str(error), []
        case PermissionDenied():
            return 403, str(error), []
        case Refused():
            return 409, str(error), []
        case OperationalError():
            logger.error("The database doesn't answer: %s", error)
            return 503, "The database doesn't answer. Send this again, with the same key.", []
    return 404, "Not found.", []


def handle_errors(api: NinjaAPI) -> None:
    def respond(request: HttpRequest, error: Any) -> HttpResponse:
        status, detail, fields = _explain(error)
        body = {
            "detail": "; ".join(f"{field}: {cause}" for field, cause in fields) or detail,
            "errors": [{"field": field, "message": cause} for field, cause in fields],
        }
        return api.create_response(request, body, status=status)

    ours = (InputError, Refused, PermissionDenied, OperationalError)
    for kind in (*ours, ValidationError, HttpError, Http404):
        api.add_exception_handler(kind, respond)
