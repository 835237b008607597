"""Any model's rows as lines of JSON that read the same from either database, and back."""

import base64
import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import islice
from typing import Any
from uuid import UUID

from django.apps.registry import Apps
from django.db import connection, connections, models
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

from ingrade.facts.bulk import write_rows

Model = type[models.Model]
_CHUNK = 2000
# A JSON column travels as its text, which keeps its numbers, and its null apart from SQL's.
_AS_THEY_ARE = (
    models.BooleanField,
    models.CharField,
    models.FloatField,
    models.IntegerField,
    models.JSONField,
    models.TextField,
)


def tables(apps: Apps) -> dict[str, Model]:
    found = apps.get_models(include_auto_created=True)
    own = [model for model in found if model._meta.managed and not model._meta.proxy]
    return dict(sorted((model._meta.db_table, model) for model in own))


def fields_of(model: Model) -> dict[str, "models.Field[Any, Any]"]:
    return {field.column: field for field in model._meta.local_fields if field.column}


def dumped(model: Model) -> Iterator[list[str]]:
    """The lines, some at a time."""
    selected = [
        Cast(field.name, models.TextField()) if isinstance(field, models.JSONField) else field.name
        for field in fields_of(model).values()
    ]
    key = [field.attname for field in model._meta.pk_fields]
    rows = model._base_manager.order_by(*key).values_list(*selected).iterator(_CHUNK)
    encode = json.JSONEncoder(separators=(",", ":"), default=_text).encode
    while chunk := list(islice(rows, _CHUNK)):
        yield [f"{encode(row)}\n" for row in chunk]


def _text(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()  # Django's own encoder cuts microseconds
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, Decimal | UUID):
        return str(value)
    raise TypeError(f"A backup can't hold a {type(value).__name__}")


def load(model: Model, columns: Sequence[str], lines: Iterable[bytes]) -> None:
    database, fields = connections[connection.alias], fields_of(model)
    stored = [_stored_as(fields[column]) for column in columns]
    adapted = [(n, field) for n, field in enumerate(stored) if not isinstance(field, _AS_THEY_ARE)]

    def prepared(line: bytes) -> list[Any]:
        row: list[Any] = json.loads(line)
        for place, field in adapted:
            row[place] = field.get_db_prep_save(field.to_python(row[place]), database)
        return row

    rows = map(prepared, lines)
    while chunk := list(islice(rows, _CHUNK)):
        write_rows(model._meta.db_table, columns, chunk)


def _stored_as(field: "models.Field[Any, Any]") -> "models.Field[Any, Any]":
    return _stored_as(field.target_field) if isinstance(field, models.ForeignKey) else field
