"""What differs between the kinds of line. Samples, lots, plans, holds and alerts are shared."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, Protocol

from django.http import HttpResponse
from django.utils.module_loading import import_string

if TYPE_CHECKING:
    from datetime import datetime
    from pathlib import Path

    from django.db.models import Q, QuerySet
    from django_stubs_ext import StrOrPromise

    from ingrade.alerts.findings import Finding
    from ingrade.archives.contents import Archive
    from ingrade.imports.columns import Expected
    from ingrade.reports import Block, Sheet
    from ingrade.standards.units import Reading
    from ingrade.tables import ReadOptions
    from ingrade.ui.charts import Chart
    from qc.archives.periods import Period
    from qc.checks.history import Plans
    from qc.clearance import Clearance
    from qc.entries import Entry, PieceEntry
    from qc.models import Episode, Line, Lot, LotHold, PlanVersion, Sample
    from qc.reports.basis import Scope
    from qc.reports.record import Test
    from qc.sample_table import SampleFile, SampleRows
    from qc.standing import Standing
    from qc.wording import Badge

View = Callable[..., HttpResponse]
# A lot's verdict from its unanswered holds, and whether the line's checks are up to date.
Clearing = Callable[["Lot", Sequence["LotHold"], bool], "Clearance"]
# A result's key, whether its chart marks it as a signal or retest, and the values drawn for it.
Point = tuple[int, bool, Sequence[float | None]]


class Plan(Protocol):
    def as_json(self) -> dict[str, Any]: ...


@dataclass(frozen=True)
class Computed:
    """The results of a stretch of samples, and the state to resume from after `through`."""

    through: datetime
    state: dict[str, Any]
    fields: Sequence[str]
    rows: Sequence[Sequence[object]]


@dataclass(frozen=True)
class Faults:
    has_failed: bool = False
    pieces: int = 0  # low or broken, whether or not they made it fail


class Replay(Protocol):
    def advance(self, samples: QuerySet[Sample], after: datetime, end: datetime | None) -> Computed:
        """Judge the next samples, which are in order. With no `end`, they are the last."""

    def conclude(self, line: Line) -> None:
        """Under the lock, with the results stored: bring status, holds and alerts up to date."""


class Reporter(Protocol):
    """One line's results, in one system of units, as reports give them."""

    verdict_fields: ClassVar[Sequence[str]]  # a change in these calls for a new issue

    def __init__(self, line: Line, si: bool) -> None: ...

    def badge(self, result: Any) -> Badge: ...

    def figures(self, result: Any) -> str: ...

    def statistics(self, results: Sequence[Any]) -> list[tuple[object, object]]: ...

    def charts(self, results: Sequence[Any]) -> list[Chart]: ...

    def limits(self, version: PlanVersion) -> Block: ...

    def sheet(self, tests: Sequence[Test]) -> Sheet: ...

    def cause(self, episode: Episode) -> str: ...

    def missed(self, scope: Scope) -> list[tuple[str, datetime, datetime]]: ...

    def retests(self, lot: Lot) -> QuerySet[Sample]:
        """Those that decided its holds, beyond `Kind.tests_of`."""


class Kind(Protocol):
    name: str
    tabs: Sequence[tuple[str, StrOrPromise, str]]  # a name, a label and a route for each
    reporter: type[Reporter]
    unflagged: Q  # selects the notices that the line's page tells in its own way
    without_signal: Q  # selects the samples whose result shows none

    @property
    def method_version(self) -> int: ...

    def product(self, line: Line) -> str: ...

    def makes(self, line: Line, grade: str, size: str) -> bool:
        """Whether a file's grade and size, either of which may be empty, are the line's."""

    def since(self, line: Line) -> datetime | None:
        """From when its lots can be cleared."""

    def read_plan(self, version: PlanVersion) -> Plan: ...

    def check_change(self, latest: PlanVersion, plan: Plan) -> None:
        """Refuse a plan that may not follow this version."""

    def check_sample(self, entry: Entry, version: PlanVersion) -> None: ...

    def require_believable(self, entry: Entry, line: Line) -> None:
        """Refuse a value that a program must confirm, as it could pass a failing sample."""

    def checked_readings(
        self, piece: PieceEntry, mode: str, line: Line, version: PlanVersion
    ) -> Mapping[str, Reading]: ...

    def read_file(
        self, line: Line, content: bytes | Path, name: str, options: ReadOptions
    ) -> SampleFile:
        """Its samples, each of which would pass `entries.checked`."""

    def expected_columns(self, line: Line, si: bool) -> list[Expected]: ...

    def pieces_needed(self, line: Line, sample: SampleRows) -> int: ...

    def import_help(self, line: Line) -> str: ...

    def replay(
        self, line: Line, plans: Plans, after: datetime, state: dict[str, Any] | None
    ) -> Replay: ...

    def results(self, line: Line) -> QuerySet[Any]: ...

    def points(self, results: QuerySet[Any]) -> Sequence[Point]:
        """Read cheaply, to choose which of many results to chart."""

    def faults(self, result: Mapping[str, Any]) -> Faults:
        """Of one sample, from the fields of its result."""

    def prefetch_standing(self, lines: Sequence[Line]) -> None:
        """Read, for all of them at once, whatever else `standing` needs."""

    def add_results(self, archive: Archive, period: Period) -> None:
        """Add the options and results that its own `archive` module recomputes from."""

    def standing(self, line: Line, episodes: Sequence[Episode]) -> Standing:
        """Of a checked line on an approved plan, with its unsettled episodes."""

    def clearing(self, line: Line, lots: Sequence[Lot]) -> Clearing:
        """Make every query here, so that `clearances` can tell whether a write came between."""

    def finding(self, episode: Episode) -> Finding: ...

    def alert_key(self, episode: Episode) -> str: ...

    def stood_for(self, sample: Sample) -> list[Lot]:
        """The lots whose clearance may rest on this sample."""

    def check_renumbering(self, lot: Lot) -> None:
        """Refuse, if the lot must keep its number."""

    # These three are called under the line's lock.
    def hold_new_lots(self, line: Line, lots: Sequence[Lot]) -> None: ...

    def lots_settled(self, line: Line, lots: Sequence[Lot]) -> None:
        """They were disposed of, or left the plant without clearance."""

    def hold_lifted(self, line: Line, episode: Episode) -> None: ...

    def page(self, name: str, usual: View) -> View | None:
        """The view for this route, or None if the kind has no such page."""

    def tests_of(self, lot: Lot) -> dict[str, Any]:
        """For the lot's page: `tests_template`, and what it shows."""


@cache
def named(name: str) -> Kind:
    kind: Kind = import_string(f"qc.{name}.kind.KIND")
    return kind
