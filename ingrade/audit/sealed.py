"""Whether the stored facts are those that the events sealed: none altered, deleted or added."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress

from django.core.exceptions import ObjectDoesNotExist

from ingrade.audit import seals
from ingrade.audit.models import Event
from ingrade.audit.names import kind_of, records_named
from ingrade.facts.models import Fact


class Comparison:
    def __init__(self) -> None:
        self.rows = 0

    def differences(self) -> Iterator[str]:
        # An agency's seals don't fit in memory, so they are sorted in a temporary file.
        with closing(sqlite3.connect("")) as self._index:
            self._read_seals()
            for model in seals.sealed_models():
                try:
                    yield from self._compare(model)
                except (ArithmeticError, AttributeError, TypeError, ValueError) as error:
                    yield f"{model._meta.db_table} has a value that can't be read: {error}."
            for (label,) in self._index.execute("SELECT DISTINCT model FROM seal"):
                if label not in {model._meta.label_lower for model in seals.sealed_models()}:
                    yield f"Events sealed rows of {label}, and there is no such table."

    def _read_seals(self) -> None:
        self._index.execute(
            "CREATE TABLE seal (model, key, columns, count, digest, event, "
            "UNIQUE (model, key, columns, count, digest))"
        )
        layouts: dict[str, int] = {}
        events = Event.objects.exclude(seals="").order_by("pk").values_list("pk", "seals")
        for event, text in events.iterator(100):
            rows = (
                (s.model, s.key, layouts.setdefault(s.columns, len(layouts)), s.count, s.digest)
                for s in seals.parsed(text)
            )
            # Seals that can't be read show as a break in the chain.
            with suppress(OverflowError, ValueError):
                insert = "INSERT OR IGNORE INTO seal VALUES (?, ?, ?, ?, ?, ?)"
                self._index.executemany(insert, ((*row, event) for row in rows))
        self._layouts = [columns.split(",") for columns in layouts]

    def _compare(self, model: type[Fact]) -> Iterator[str]:
        label, columns = model._meta.label_lower, seals.columns_of(model)
        for key, rows in seals.keyed_rows(seals.on_record(model)):
            self.rows += len(rows)
            where = "FROM seal WHERE model = ? AND key = ?"
            query = f"SELECT columns, count, digest, event {where}"
            found = self._index.execute(query, (label, key)).fetchall()
            if not found:
                yield f"{_named(model, key)}: added, as no audit event records it."
            self._index.execute(f"DELETE {where}", (label, key))
            # Every seal must fit, or an event that no kept head covers could vouch for a change.
            for layout, count, digest, event in found:
                if len(rows) != count:
                    what = "added" if len(rows) > count else "deleted"
                    what = f"rows were {what}, {len(rows)} for {count},"
                elif seals.digest_of(_as_sealed(rows, columns, self._layouts[layout])) != digest:
                    what = "altered"
                else:
                    continue
                yield f"{_named(model, key)}: {what} {_since(event)}."
        for key, event in self._index.execute(
            "SELECT key, event FROM seal WHERE model = ? ORDER BY event, rowid", (label,)
        ):
            yield f"{_named(model, key)}: deleted {_since(event)}."


def _as_sealed(rows: seals.Rows, columns: list[str], sealed: list[str]) -> seals.Rows:
    """Without the columns that an upgrade has added since."""
    if sealed == columns:
        return rows
    places = [columns.index(name) for name in sealed if name in columns]
    return [[row[place] for place in places] for row in rows]


def _named(model: type[Fact], key: str) -> str:
    whole = seals.whole_of(model) if model.part_of else model
    names = [field.attname for field in whole._meta.pk_fields]
    values = dict(zip(names, key.split(","), strict=False))
    if model.part_of:
        values = {f"{model.part_of}_id": key}
    text = f"{model._meta.db_table}, {', '.join(f'{n} {v}' for n, v in values.items())}"
    with suppress(ObjectDoesNotExist, LookupError, TypeError, ValueError):
        found = whole._base_manager.get(**dict(zip(names, key.split(","), strict=True)))
        text += f" ({whole._meta.verbose_name} {str(found)[:60]!r}"
        owner = getattr(found, getattr(whole, "owner_path", ""), None)
        text += f" of {str(owner)!r})" if owner else ")"
    return text


def _since(pk: int) -> str:
    event = Event.objects.defer("seals").get(pk=pk)
    within = records_named([event.within]).get(event.within)
    about = f", {kind_of(event.within)} {str(within)!r}" if within else ""
    where = getattr(event, "organisation", event.organisation_id)
    return f"since event {event.sequence} of {where} ({event.action}{about})"
