"""Apps register their kinds of report here, from their `reports` module."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any, Generic, Literal, TypeVar
from zoneinfo import ZoneInfo

from django.db import models
from django.http import Http404
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from ingrade.accounts.actors import Subject
from ingrade.accounts.models import User
from ingrade.audit import chain
from ingrade.audit.models import Event
from ingrade.issued.periods import Period
from ingrade.reports import Block, Sheet
from ingrade.standards import InputError

_Model = TypeVar("_Model", bound=models.Model)
Tone = Literal["good", "idle", "warn", "bad"]
_TONES: tuple[Tone, ...] = ("good", "idle", "warn", "bad")
UNCHECKED = "unchecked"
ALWAYS = datetime(1800, 1, 1, tzinfo=UTC)  # a reach that takes in every report


def worst(tones: Iterable[str]) -> Tone:
    given = set(tones)
    return next((tone for tone in reversed(_TONES) if tone in given), "idle")


def digest(value: object) -> str:
    return chain.sha256(chain.canonical(value))


@dataclass(frozen=True, kw_only=True)
class Content:
    """What a kind has to say. The issue adds its period, its number, the chain and the sign-off."""

    tone: Tone
    summary: str
    facts: Sequence[tuple[object, object]]
    blocks: Sequence[Block]
    sheets: Sequence[Sheet]


class Kind(ABC, Generic[_Model]):
    name: str
    title: StrOrPromise
    about: StrOrPromise
    order: int
    model: type[_Model]
    subject_label: StrOrPromise
    named_by = "pk"  # the field by which forms and the API name a subject
    most_days = 366
    has_period = True  # else it is the record of one thing, asked for from that thing's page
    by_shift = False

    def subjects(self, user: User) -> models.QuerySet[_Model]:
        scoped: Any = self.model._default_manager
        visible: models.QuerySet[_Model] = scoped.visible_to(user)
        return visible

    def subject_named(self, user: User, name: str) -> _Model:
        is_possible = name.isascii() and name.isprintable() and len(name) <= 50
        if self.named_by == "pk":
            is_possible = is_possible and name.isdigit() and len(name) < 18
        found = self.subjects(user).filter(**{self.named_by: name}).first() if is_possible else None
        if found is None:
            raise Http404
        return found

    def label(self, subject: _Model) -> str:
        return str(subject)

    @abstractmethod
    def owner(self, subject: _Model) -> Subject: ...

    @abstractmethod
    def zone(self, subject: _Model) -> ZoneInfo: ...

    def period(self, subject: _Model, first: date, last: date, shift: str = "") -> Period:
        if shift:
            raise InputError(_("This report is not by shift."), field="shift")
        return Period.of_days(first, last, self.zone(subject))

    @abstractmethod
    def is_checked(self, subject: _Model) -> bool:
        """Whether the checks have caught up with the data."""

    @abstractmethod
    def content(self, subject: _Model, period: Period, *, si: bool) -> Content: ...

    @abstractmethod
    def basis(self, subject: _Model, period: Period) -> dict[str, str]:
        """A digest of each part of the period's record. If one changes, a new issue is due.

        The part `UNCHECKED` is there only while the checks of the period are behind.
        """

    @abstractmethod
    def changes(
        self, subject: _Model, period: Period, since: datetime, parts: Collection[str]
    ) -> Iterable[str]:
        """Sentences that say why these parts of the basis differ from what they were then."""

    @abstractmethod
    def reach(self, events: Sequence[Event]) -> datetime | None:
        """How far back these events, all of one plant or of none, may have changed a report."""


KINDS: dict[str, Kind[Any]] = {}
Annex = Callable[[Any], Iterable[Block]]
ANNEXES: dict[str, list[Annex]] = defaultdict(list)


def register(*kinds: Kind[Any]) -> None:
    KINDS.update({kind.name: kind for kind in kinds})


def annex(name: str) -> Callable[[Annex], Annex]:
    """Add to the end of a kind of report that belongs to another app."""

    def add(blocks: Annex) -> Annex:
        ANNEXES[name].append(blocks)
        return blocks

    return add


def kinds_for(user: User) -> list[Kind[Any]]:
    """Those that the user can choose from a list."""
    kinds = sorted(KINDS.values(), key=lambda kind: kind.order)
    return [kind for kind in kinds if kind.has_period and kind.subjects(user).exists()]
