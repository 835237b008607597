"""An event seals the facts that its action wrote: it holds a digest of each, as stored.

So the chain covers every column of every fact, whatever an action chooses to say of itself. A
fact that is saved is sealed by the next event in its transaction. One that is written in bulk
must be given to `include`, unless it is `part_of` another.

Seals are lines of text. `qc.sample:id,uuid,...` names a model and its columns, and each line after
it has a key, the number of rows with that key, and their digest.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from functools import cache
from io import StringIO
from itertools import groupby, islice
from typing import Any

from django.apps import apps
from django.db import connection, connections, models, transaction
from django.db.models.functions import Cast

from ingrade.audit.models import Event
from ingrade.facts.models import Fact

Rows = list[list[Any]]
_CHUNK = 2000


@cache
def sealed_models() -> list[type[Fact]]:
    return [model for model in apps.get_models() if issubclass(model, Fact) and model is not Event]


@cache
def parts_of(model: type[Fact]) -> list[type[Fact]]:
    return [part for part in sealed_models() if part.part_of and whole_of(part) is model]


def whole_of(part: type[Fact]) -> Any:
    return part._meta.get_field(part.part_of).related_model


def on_record(model: type[Fact]) -> models.QuerySet[Any]:
    rows = model._base_manager.all()
    if model.part_of and (whole := whole_of(model)).off_record:
        return rows.exclude(
            **{f"{model.part_of}__in": whole._base_manager.filter(whole.off_record)}
        )
    return rows.exclude(model.off_record) if model.off_record else rows


def _fields(model: type[Fact]) -> list["models.Field[Any, Any]"]:
    return [field for field in model._meta.local_fields if field.column]


def columns_of(model: type[Fact]) -> list[str]:
    return [field.attname for field in _fields(model)]


def keyed_rows(facts: models.QuerySet[Any]) -> Iterator[tuple[str, Rows]]:
    """Each fact's key and row, or each whole's key and parts, the same from either database."""
    model = facts.model
    fields, columns = _fields(model), columns_of(model)
    own = [field.attname for field in model._meta.pk_fields]
    key = [f"{model.part_of}_id"] if model.part_of else own
    places = [columns.index(name) for name in key]
    texts = [n for n, field in enumerate(fields) if isinstance(field, models.JSONField)]
    floats = [n for n, field in enumerate(fields) if isinstance(field, models.FloatField)]
    selected = [Cast(c, models.TextField()) if n in texts else c for n, c in enumerate(columns)]

    def neutral(stored: Sequence[Any]) -> list[Any]:
        row = list(stored)
        for place in texts:
            row[place] = row[place] and _decode(row[place])
        for place in floats:
            row[place] = row[place] or (None if row[place] is None else 0.0)  # SQLite has no -0.0
        return row

    stored = facts.order_by(*dict.fromkeys(key + own)).values_list(*selected).iterator(_CHUNK)
    for found, rows in groupby(stored, lambda row: ",".join([str(row[n]) for n in places])):
        yield found, [neutral(row) for row in rows]


def _number(text: str) -> float:
    """PostgreSQL writes 1e+22 out, and Python then reads an integer."""
    return int(Decimal(text)) if float(text).is_integer() else float(text)


def _text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return hashlib.sha256(value).hexdigest()
    return value.isoformat() if isinstance(value, date | time) else str(value)


_decode = json.JSONDecoder(parse_float=_number).decode
_encode = json.JSONEncoder(sort_keys=True, separators=(",", ":"), default=_text).encode


def digest_of(rows: Rows) -> str:
    return _digest(_encode(rows))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def seals_from(
    model: type[Fact],
    columns: Mapping[str, Iterable[str]],
    keys: Iterable[int],
    counts: Iterable[int],
) -> str:
    """What `seals_of` would give, from rows that are still at hand: much faster than reading back.

    Each value is given as its JSON. Each key has the next so many rows.
    """
    names = columns_of(model)
    rows = map(",".join, zip(*(columns[name] for name in names), strict=False))
    join = "],[".join
    lines = [
        f"{key} {count} {_digest(f'[[{join(islice(rows, count))}]]')}\n"
        for key, count in zip(keys, counts, strict=False)
    ]
    return f"{model._meta.label_lower}:{','.join(names)}\n{''.join(lines)}" if lines else ""


def seals_of(facts: models.QuerySet[Any]) -> str:
    """With their parts. A big import calls this before it takes its lock."""
    text = StringIO()
    model: type[Fact] = facts.model
    parts = [
        part._base_manager.filter(**{f"{part.part_of}__in": facts.values("pk")})
        for part in parts_of(model)
    ]
    for table in (facts, *parts):
        heading = f"{table.model._meta.label_lower}:{','.join(columns_of(table.model))}\n"
        for key, rows in keyed_rows(table):
            text.write(f"{heading}{key} {len(rows)} {digest_of(rows)}\n")
            heading = ""
    return text.getvalue()


@dataclass(frozen=True)
class Seal:
    model: str
    columns: str
    key: str
    count: int
    digest: str


def parsed(seals: str) -> Iterator[Seal]:
    model = columns = ""
    for line in StringIO(seals):
        if " " in line:
            key, count, digest = line.rsplit(maxsplit=2)
            yield Seal(model, columns, key, int(count), digest)
        else:
            model, _, columns = line.strip().partition(":")


@dataclass(frozen=True)
class _Waiting:
    """Waits among the transaction's commit hooks, so that a rollback drops it with its rows."""

    facts: Sequence[Fact] | str | None  # None: an event took all that came before

    def __call__(self) -> None:
        pass


def include(facts: Iterable[Fact] | str) -> None:
    """Have the transaction's next event carry these facts, or the text that `seals_of` gave."""
    transaction.on_commit(_Waiting(facts if isinstance(facts, str) else list(facts)))


def include_saved(instance: Fact, **kwargs: Any) -> None:
    include([instance])


def take() -> str:
    """The seals of everything written since the transaction's last event."""
    texts, keys = [], defaultdict(list)
    for _, hook, _ in reversed(connections[connection.alias].run_on_commit):
        if isinstance(hook, _Waiting):
            if hook.facts is None:
                break
            if isinstance(hook.facts, str):
                texts.append(hook.facts)
            else:
                for fact in hook.facts:
                    keys[type(fact)].append(fact.pk)
    for model, own in keys.items():
        for first in range(0, len(own), _CHUNK):
            texts.append(seals_of(on_record(model).filter(pk__in=own[first : first + _CHUNK])))
    transaction.on_commit(_Waiting(None))
    return "".join(texts)
