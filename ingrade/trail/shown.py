"""Events in words."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db import models
from django.utils.translation import gettext as _

from ingrade.audit.chain import written_in
from ingrade.audit.models import Event
from ingrade.audit.names import kind_of, records_named

_REMARKS = ("reason", "note", "text", "summary", "file", "file_name", "role")


@dataclass(frozen=True)
class Named:
    name: str
    record: models.Model | None

    @property
    def kind(self) -> str:
        return kind_of(self.name)

    @property
    def url(self) -> str:
        return str(getattr(self.record, "get_absolute_url", str)())

    def __str__(self) -> str:
        return str(self.record or self.name)


@dataclass(frozen=True)
class Shown:
    event: Event
    subject: Named
    within: Named | None

    @property
    def action(self) -> str:
        thing, _, done = self.event.action.replace("_", " ").rpartition(".")
        return f"{thing.replace('.', ' ').capitalize().replace('Scl', 'SCL')}: {done}"

    @property
    def written(self) -> dict[str, Any]:
        return written_in(self.event)

    @property
    def remark(self) -> str:
        details = self.written.get("details", {})
        return next((str(details[name]) for name in _REMARKS if details.get(name)), "")

    @property
    def details(self) -> list[tuple[str, list[str]]]:
        """Each with its lines."""
        return [
            (name.replace("_", " "), [_plain(v) for v in (value if _is_table(value) else [value])])
            for name, value in self.written.get("details", {}).items()
            if _is_said(value)
        ]


def _is_table(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(row, list | dict) for row in value)


def _plain(value: object) -> str:
    match value:
        case dict():
            said = (f"{name}: {_plain(each)}" for name, each in value.items() if _is_said(each))
            return " · ".join(said)
        case list():
            return ", ".join(_plain(each) for each in value if _is_said(each))
        case bool():
            return _("yes") if value else _("no")
    return str(value)


def _is_said(value: object) -> bool:
    return value not in ("", None, [], {})


def shown(events: Iterable[Event]) -> list[Shown]:
    events = list(events)
    found = records_named(name for event in events for name in (event.subject, event.within))
    return [
        Shown(
            event,
            Named(event.subject, found.get(event.subject)),
            None if event.within == event.subject else Named(event.within, found.get(event.within)),
        )
        for event in events
    ]
