"""What the reports that are made of lines share."""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from typing import TypeVar
from zoneinfo import ZoneInfo

from django.db import models
from django.db.models import F, QuerySet
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.actors import Subject
from ingrade.accounts.models import Plant, User, plants_of
from ingrade.audit.models import Event
from ingrade.issued.kinds import UNCHECKED, Kind, digest
from ingrade.issued.periods import Period
from qc.models import Line
from qc.reports.basis import Scope, changes_in, parts_of
from qc.reports.reach import reach_of
from qc.reports.record import Record, is_behind
from qc.standing import with_standing

_Model = TypeVar("_Model", bound=models.Model)


class OfLines(Kind[_Model]):
    @abstractmethod
    def lines(self, subject: _Model) -> QuerySet[Line]: ...

    def scopes(self, subject: _Model, period: Period) -> list[Scope]:
        return [Scope(self.lines(subject), period)]

    def records(self, subject: _Model, period: Period, si: bool) -> list[Record]:
        return [
            Record(line, scope.period, si)
            for scope in self.scopes(subject, period)
            for line in with_standing(scope.lines)
        ]

    def is_checked(self, subject: _Model) -> bool:
        return not self.lines(subject).exclude(checked_revision=F("revision")).exists()

    def basis(self, subject: _Model, period: Period) -> dict[str, str]:
        scopes, basis = self.scopes(subject, period), dict[str, str]()
        for scope in scopes:
            # Folded in one at a time, so that a plant with nothing in the period changes nothing.
            for part, rows in parts_of(scope).items():
                if rows:
                    basis[part] = digest([basis.get(part), rows])
            if any(is_behind(line, scope.period) for line in scope.lines.all()):
                basis[UNCHECKED] = "1"
        return basis

    def changes(
        self, subject: _Model, period: Period, since: datetime, parts: Collection[str]
    ) -> Iterator[str]:
        return changes_in(self.scopes(subject, period), since, parts)

    def reach(self, events: Sequence[Event]) -> datetime | None:
        return reach_of(events)


class OfLine(OfLines[Line]):
    model = Line
    subject_label = _("Line")
    named_by = "code"

    def subjects(self, user: User) -> QuerySet[Line]:
        return super().subjects(user).select_related("plant", "grade", "scl_product")

    def label(self, subject: Line) -> str:
        return f"{subject.code}, {subject.product}, {subject.plant}"

    def owner(self, subject: Line) -> Subject:
        return subject

    def zone(self, subject: Line) -> ZoneInfo:
        return subject.plant.zone

    def lines(self, subject: Line) -> QuerySet[Line]:
        return Line.objects.filter(pk=subject.pk)


class OfPlant(OfLines[Plant]):
    model = Plant
    subject_label = _("Plant")

    def subjects(self, user: User) -> QuerySet[Plant]:
        return plants_of(user.posts).select_related("organisation")

    def label(self, subject: Plant) -> str:
        return f"{subject}, {subject.organisation}"

    def owner(self, subject: Plant) -> Subject:
        return subject

    def zone(self, subject: Plant) -> ZoneInfo:
        return subject.zone

    def lines(self, subject: Plant) -> QuerySet[Line]:
        return Line.objects.filter(plant=subject)
