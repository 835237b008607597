"""Log lines, as JSON or as text, with every secret taken out."""

import json
import logging
import os
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any
from urllib.parse import unquote

from config import environment

_HIDDEN = "[hidden]"
_URL_PASSWORD = r"(://[^/\s:@]*:)([^/\s]+)(?=@)"
_SLASH = "(?:/|%2F)"
# In each, the first group stays and the rest goes.
_SHAPES = [
    re.compile(shape, re.IGNORECASE)
    for shape in (
        rf"({_SLASH}(?:welcome|join|password{_SLASH}+\d+){_SLASH}+)[\w:%-]+",
        r"(ig_)[0-9a-f]{16,}",
        r"(Bearer )[\w.~+/=-]+",
        r"([?&](?:code|state|password)=)[^&\s'\"]+",
        _URL_PASSWORD,
    )
]
# Hiding a shorter password wherever it occurs would garble the log, and so give it away.
_SHORTEST = 8


class Formatter(logging.Formatter):
    """A record's own figures are given as `extra={"fields": {...}}`. Libraries' extras, such as
    Django's whole request, are left out."""

    def __init__(self, secret_key: str, as_json: bool) -> None:
        super().__init__()
        self.as_json = as_json
        secrets = {secret for secret in (secret_key, *_secrets()) if len(secret) >= _SHORTEST}
        self.secrets = sorted(secrets, key=len, reverse=True)

    def format(self, record: logging.LogRecord) -> str:
        when = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        message = self._clean(record.getMessage())
        trace = self._clean(self.formatException(record.exc_info)) if record.exc_info else ""
        if not self.as_json:
            message = message.replace("\n", "\n  ")  # so that nobody's input passes for a record
            return f"{when} {record.levelname} {record.name}: {message}\n{trace}".rstrip()
        line = {
            "time": when,
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
            "message": message,
        }
        for name, value in getattr(record, "fields", {}).items():
            line[name] = self._clean(value) if isinstance(value, str) else value
        return json.dumps(line | ({"traceback": trace} if trace else {}))

    def _clean(self, text: str) -> str:
        for secret in self.secrets:
            text = text.replace(secret, _HIDDEN)
        for shape in _SHAPES:
            text = shape.sub(rf"\1{_HIDDEN}", text)
        return text


def _secrets() -> Iterator[str]:
    for name in ("PGPASSWORD", "METRICS_TOKEN", "OIDC_CLIENT_SECRET"):
        yield os.environ.get(name, "").strip()
    for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"):
        if found := re.search(_URL_PASSWORD, os.environ.get(name, "")):
            yield from (found[2], unquote(found[2]))


def configuration(secret_key: str) -> dict[str, Any]:
    usual = "json" if environment.is_production() else "text"
    as_json = environment.one_of("LOG_FORMAT", ("json", "text"), usual) == "json"
    level = environment.one_of("LOG_LEVEL", ("info", "warning"), "warning").upper()
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"clean": {"()": Formatter, "secret_key": secret_key, "as_json": as_json}},
        "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "clean"}},
        "root": {"handlers": ["console"], "level": "WARNING"},
        "loggers": {
            "ingrade": {"level": level},
            "celery.apps.worker": {"level": level},
            "django.request": {"level": "ERROR"},
            "waitress.queue": {"level": "ERROR"},
        },
    }
