"""The rows that a user may see, filtered, counted and worst first."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from ingrade.accounts.models import Plant, User
from ingrade.accounts.models.scope import plants_of
from ingrade.desk.rows import SOURCES, URGENCY_OF, Concern, Flag, Row
from ingrade.desk.waiting import Waiting, age, flag_alerts, open_alerts

_TONES = {
    Concern.OUT_OF_CONTROL: "bad",
    Concern.ACTION_LEVEL: "bad",
    Concern.BEHIND: "bad",
    Concern.CORRECTED: "idle",
    Concern.TO_LOOK_AT: "idle",
}
_ONLY_IF_ANY = (Concern.ACTION_LEVEL, Concern.BEHIND)


@dataclass(frozen=True)
class Filter:
    plant: int | None = None
    company: int | None = None
    kind: str = ""
    grade: str = ""
    show: str = ""

    def has_plant(self, plant: Plant | None) -> bool:
        if plant is None:
            return self.plant is None and self.company is None
        return self.plant in (None, plant.pk) and self.company in (None, plant.organisation_id)

    def has(self, row: Row) -> bool:
        """All but `show`, which narrows the list and leaves the counts."""
        return (
            self.has_plant(row.plant)
            and self.kind in ("", row.kind)
            and self.grade in ("", row.grade)
        )


@dataclass(frozen=True)
class Tile:
    concern: str
    label: StrOrPromise
    count: int
    tone: str
    note: str = ""


@dataclass
class PlantRow:
    plant: Plant
    rows: list[Row] = field(default_factory=list)
    concerns: Counter[Concern] = field(default_factory=Counter)
    waiting_since: datetime | None = None

    @property
    def worst(self) -> Row | None:
        """By status alone, since a flag can put a line that is in control first."""
        return min(self.rows, key=lambda row: URGENCY_OF[row.tone], default=None)

    @property
    def alarms(self) -> list[tuple[Row, Flag]]:
        return [(row, flag) for row in self.rows for flag in row.flags if flag.tone == "bad"]

    @property
    def waited(self) -> str:
        return age(self.waiting_since) if self.waiting_since else ""

    @property
    def counts(self) -> dict[str, int]:
        return {concern.value: count for concern, count in self.concerns.items()}


def _rank(row: Row) -> tuple[float, float, str]:
    since = row.waiting_since.timestamp() if row.waiting_since else math.inf
    return row.urgency, since, row.name


class Board:
    def __init__(self, user: User) -> None:
        self.user, self.filter = user, Filter()
        plants = plants_of(user.posts).select_related("organisation")
        self.plants = {plant.pk: plant for plant in plants}
        self.waiting = open_alerts(user)
        self.all = [row for source in SOURCES.values() for row in source.rows(user, self.plants)]
        flag_alerts(self.all, self.waiting)
        self.all.sort(key=_rank)

    @cached_property
    def counted(self) -> list[Row]:
        return [row for row in self.all if self.filter.has(row)]

    @cached_property
    def listed(self) -> list[Row]:
        if not self.filter.show:
            return self.counted
        return [row for row in self.counted if row.concerns[Concern(self.filter.show)]]

    def fill_in(self, shown: Sequence[Row]) -> Sequence[Row]:
        for name, source in SOURCES.items():
            source.fill_in(self.user, [row for row in shown if row.source == name])
        return shown

    @cached_property
    def _alerts(self) -> list[Waiting]:
        """Each once, although a machine's alert flags all of its lines."""
        if self.filter.kind or self.filter.grade:
            topics = {topic for row in self.counted for topic in row.topics}
            return [each for each in self.waiting.values() if each.topic in topics]
        return [
            each
            for each in self.waiting.values()
            if self.filter.has_plant(self.plants.get(each.plant or 0))
        ]

    def tiles(self) -> list[Tile]:
        totals: Counter[Concern] = Counter()
        for row in self.counted:
            totals.update(row.concerns)
        totals[Concern.ALERTS] = sum(each.count for each in self._alerts)
        oldest = min((each.since for each in self._alerts), default=None)
        return [
            Tile(
                concern.value,
                concern.label,
                totals[concern],
                _TONES.get(concern, "warn") if totals[concern] else "none",
                _("oldest %s") % age(oldest) if oldest and concern == Concern.ALERTS else "",
            )
            for concern in Concern
            if totals[concern] or concern not in _ONLY_IF_ANY
        ]

    def by_plant(self) -> list[PlantRow]:
        """In the order of their worst rows. Plants with no line come last."""
        found: dict[int, PlantRow] = {}
        for row in self.counted:
            if row.plant:
                entry = found.setdefault(row.plant.pk, PlantRow(row.plant))
                entry.rows.append(row)
                entry.concerns.update(row.concerns)
                entry.concerns[Concern.ALERTS] = 0
        if not self.filter.kind and not self.filter.grade:
            for plant in filter(self.filter.has_plant, self.plants.values()):
                found.setdefault(plant.pk, PlantRow(plant))
        for each in self._alerts:
            if each.plant in found:
                entry = found[each.plant]
                entry.concerns[Concern.ALERTS] += each.count
                entry.waiting_since = min(each.since, entry.waiting_since or each.since)
        show = self.filter.show
        return [entry for entry in found.values() if not show or entry.concerns[Concern(show)]]
