"""What a request sends, and the checks that hold for every field of every route."""

import hashlib
import json
import math
from typing import Any

from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest
from django.http.multipartparser import MultiPartParserError
from django.utils.translation import gettext as _

from ingrade.standards import InputError
from ingrade.text import require_text

LARGEST = 2**63 - 1  # that either database stores
_DEEPEST = 10
_FORMS = ("multipart/form-data", "application/x-www-form-urlencoded")


def content_of(request: HttpRequest) -> Any:
    """The JSON, or a form's fields."""
    try:
        if request.content_type in _FORMS and request.POST:
            # curl labels JSON as a form unless it is told otherwise.
            is_json = request.content_type == _FORMS[1] and request.body.lstrip().startswith(b"{")
            content = _json(request.body) if is_json else dict(request.POST.lists())
        else:
            content = None if request.content_type == _FORMS[0] else _json(request.body)
    except (SuspiciousOperation, MultiPartParserError):
        raise InputError(_("The body is too large, or is not a whole form.")) from None
    _check(content, "", "", 0)
    return content


def file_digests(request: HttpRequest) -> list[list[str | None]]:
    found: list[list[str | None]] = []
    for field, files in sorted(request.FILES.lists()):
        for file in files:
            digest = hashlib.sha256()
            for chunk in file.chunks():
                digest.update(chunk)
            file.seek(0)
            found.append([field, file.name, digest.hexdigest()])
    return found


def _json(body: bytes) -> Any:
    try:
        return json.loads(body, object_pairs_hook=_each_once) if body else None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError(_("The body is not valid JSON.")) from None


def _each_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """The later of two would otherwise replace the earlier without a word."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(_("The key %r is given twice.") % key[:60])
        found[key] = value
    return found


def _check(value: object, path: str, field: str, depth: int) -> None:
    """`field` is the path without a closing index."""
    if depth > _DEEPEST:
        raise InputError(_("This is nested too deeply."), field=field or "body")
    if isinstance(value, dict):
        for key, item in value.items():
            require_text(key, path or "body")
            inner = f"{path}.{key}" if path else key
            _check(item, inner, inner, depth + 1)
    elif isinstance(value, list):
        for place, item in enumerate(value):
            _check(item, f"{path}[{place}]", field, depth + 1)
    elif isinstance(value, str):
        require_text(value, field or "body")
    elif isinstance(value, int | float) and (abs(value) > LARGEST or math.isnan(value)):
        raise InputError(_("This is not a number that can be stored."), field=field or "body")
