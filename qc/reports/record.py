"""One line in one period, read once for all of a report's sections."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from ingrade.alerts.models import Alert, Severity
from ingrade.desk.rows import URGENCY_OF
from ingrade.issued.kinds import worst
from ingrade.issued.periods import Period
from qc.checks.history import Plans
from qc.clearance import Clearance, Reason, clearances
from qc.kinds import Reporter
from qc.models import Episode, Line, Lot, PlanVersion, Sample
from qc.reports.basis import Scope
from qc.standing import Standing, standing_of
from qc.wording import Badge


def is_behind(line: Line, period: Period) -> bool:
    return line.pending and (line.touched_from or period.starts) < period.ends


class Test(NamedTuple):
    """A sample, with no result while the checks have yet to reach it."""

    sample: Sample
    result: Any
    badge: Badge


@dataclass(frozen=True)
class Record:
    line: Line
    period: Period
    si: bool

    @cached_property
    def scope(self) -> Scope:
        return Scope(Line.objects.filter(pk=self.line.pk), self.period)

    @cached_property
    def reporter(self) -> Reporter:
        return self.line.kind.reporter(self.line, self.si)

    @cached_property
    def standing(self) -> Standing:
        return standing_of(self.line)

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(self.line.plant.zone)

    def clock(self, moment: datetime) -> str:
        return f"{self.local(moment):%Y-%m-%d %H:%M}"

    def judged(self, samples: QuerySet[Sample]) -> list[Test]:
        line = self.line
        results = line.kind.results(line).filter(sample__in=samples.values("pk"))
        if line.pending:  # what is stored from the change on is out of date
            results = results.filter(tested_at__lt=line.touched_from or self.period.starts)
        stored, tests = {result.pk: result for result in results}, []
        for sample in samples:
            sample.line, badge = line, Badge("warn", _("Not checked"))
            if result := stored.get(sample.pk):
                result.sample = sample
                badge = self.reporter.badge(result)
            tests.append(Test(sample, result, badge))
        return tests

    @cached_property
    def tests(self) -> list[Test]:
        return self.judged(self.scope.samples.current().in_order())

    @property
    def results(self) -> list[Any]:
        return [test.result for test in self.tests if test.result]

    @cached_property
    def missed(self) -> Sequence[tuple[str, datetime, datetime]]:
        """The test, and the time in which it was owed. Unchecked samples can't be counted."""
        return [] if is_behind(self.line, self.period) else self.reporter.missed(self.scope)

    @cached_property
    def lots(self) -> list[tuple[Lot, Clearance]]:
        lots = list(self.scope.lots.prefetch_related("shipments"))
        return list(zip(lots, clearances(self.line, lots), strict=True))

    @cached_property
    def episodes(self) -> list[Episode]:
        """Those that began in the period, or that held any of its lots."""
        holding = self.line.episodes.filter(lot_holds__lot__in=self.scope.lots).values("pk")
        found = self.scope.episodes | Episode.objects.filter(pk__in=holding)
        return list(found.prefetch_related("lot_holds__lot"))

    @cached_property
    def revised(self) -> list[Sample]:
        """The versions that were corrected or voided."""
        old = self.scope.samples.exclude(correction=None, void=None).in_order()
        return list(old.select_related("correction__recorded_by", "void__by", "line__plant"))

    @cached_property
    def versions(self) -> list[PlanVersion]:
        """Of the plan, in force at any time in the period."""
        plans = Plans(self.line)
        first, last = (plans.at(at).number for at in (self.period.starts, self.period.ends))
        return [version for version in plans.versions if first <= version.number <= last]

    @cached_property
    def tally(self) -> "Tally":
        return Tally(
            samples=len(self.tests),
            signals=count_signals(self.tests),
            missed=len(self.missed),
            revised=len(self.revised),
            holds=len(self.episodes),
            lots=len(self.lots),
            uncleared=sum(not clearance.may_ship for _lot, clearance in self.lots),
        )

    @property
    def tone(self) -> str:
        """Good only if there were tests, all is checked and in control, and nothing went wrong."""
        tally = self.tally
        if self.escaped or any(episode.calls_for_regrade for episode in self.episodes):
            return "bad"
        is_flawed = any(test.badge.tone in ("warn", "bad") for test in self.tests)
        if is_flawed or tally.missed or tally.uncleared or tally.holds or self.line.pending:
            return worst([self.standing.tone, "warn"])
        return worst([self.standing.tone, "good" if self.tests else "idle"])

    @cached_property
    def waiting(self) -> list[Alert]:
        """The line's own open alerts."""
        return still_open(Q(topic=self.line.topic))

    @cached_property
    def urgency(self) -> float:
        """As on the dashboard, what went wrong ranks a line that is in control by now."""
        tone = "bad" if critical(self.waiting) else self.tone
        return min(self.standing.urgency, URGENCY_OF[tone if tone in ("bad", "warn") else "good"])

    @property
    def escaped(self) -> list[Lot]:
        return [lot for lot, clearance in self.lots if has_escaped(lot, clearance)]


def has_escaped(lot: Lot, clearance: Clearance) -> bool:
    """Whether it has left the plant and is in doubt. If it left cleared, and a later hold has
    been cleared too, it lacks only a release."""
    shipments = lot.shipments.all()
    if clearance.reason == Reason.AWAITS_RELEASE:
        return not all(each.was_cleared for each in shipments)
    return bool(shipments) and clearance.reason not in (Reason.CLEAR, Reason.PENDING)


def still_open(whose: Q) -> list[Alert]:
    """Gravest first."""
    return list(Alert.objects.filter(whose, closed_at=None).select_related("plant", "organisation"))


def critical(alerts: Sequence[Alert]) -> list[str]:
    """Their titles. A design value can be in doubt while every line is in control."""
    return [a.title for a in alerts if a.severity == Severity.CRITICAL and not a.cause_gone]


def count_signals(tests: Iterable[Test]) -> int:
    return sum(test.badge.tone == "bad" for test in tests)


class Tally(NamedTuple):
    samples: int = 0
    signals: int = 0  # samples that signalled or failed
    missed: int = 0
    revised: int = 0
    holds: int = 0
    lots: int = 0
    uncleared: int = 0

    @classmethod
    def of(cls, records: Iterable[Record]) -> "Tally":
        return cls(*map(sum, zip(*(record.tally for record in records), strict=True)))

    @staticmethod
    def header() -> list[str]:
        named = (_("Samples"), _("Signals"), _("Missed"), _("Changed"), _("Holds"), _("Lots"))
        return [*named, _("Not cleared")]
