"""What the dashboard lists. Apps register a source of rows, from their `panels` module."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ingrade.accounts.models import Plant, User
from ingrade.desk.sparklines import Sparkline


class Concern(models.TextChoices):
    OUT_OF_CONTROL = "out_of_control", _("Out of control")
    SUSPECT = "suspect", _("Suspect")
    ACTION_LEVEL = "action_level", _("At the action level")
    BEHIND = "behind", _("Checks behind")
    HELD = "held", _("Lots held")
    ALERTS = "alerts", _("Alerts unreviewed")
    MISSED = "missed", _("Missing tests")
    DUE = "due", _("Deadlines near")
    CORRECTED = "corrected", _("Corrections, 7 days")
    TO_LOOK_AT = "to_look_at", _("Things to look at")


# A flag ranks its row among the urgencies of a status, where 0 is the worst and 9 is all well.
URGENCY_OF = {"bad": 1.5, "warn": 3.5, "idle": 8.0, "good": 9.0}


@dataclass(frozen=True)
class Flag:
    tone: str
    text: StrOrPromise
    url: StrOrPromise


@dataclass(slots=True)
class Row:
    """A line or a program. `topics` are those of its alerts, its own first."""

    source: str
    pk: int
    name: str
    about: StrOrPromise
    kind: str
    topics: Sequence[str]
    urgency: float
    tone: str
    status: StrOrPromise
    text: StrOrPromise = ""
    plant: Plant | None = None
    grade: str = ""
    flags: list[Flag] = field(default_factory=list)
    concerns: Counter[Concern] = field(default_factory=Counter)
    waiting_since: datetime | None = None
    # Only rows that are shown get these.
    url: str = ""
    last: str = ""
    sparkline: Sparkline | None = None

    def flag(self, tone: str, text: StrOrPromise, url: StrOrPromise) -> None:
        self.flags.append(Flag(tone, text, url))
        self.urgency = min(self.urgency, URGENCY_OF[tone])


@dataclass(frozen=True)
class Source:
    """Both functions make a fixed number of queries, however many rows there are."""

    kinds: Sequence[tuple[str, StrOrPromise]]
    rows: Callable[[User, dict[int, Plant]], list[Row]]
    fill_in: Callable[[User, Sequence[Row]], None]


SOURCES: dict[str, Source] = {}
TABS: list[tuple[StrOrPromise, str]] = []  # the label and route of an app's own page
