"""The part of the record that an issue vouches for, and why it changed.

What became of a hold, a lot or an alert after the period is no part of it. An issue gives these
as they stood when it was made.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingrade.issued.periods import Period
from qc.coverage import LONGEST_PERIOD
from qc.models import Calibration, Decision, Episode, Line, Lot, LotHold, Run, Sample, SettingChange

_CHANGED = {
    "lots": gettext_lazy("A lot of the period was recorded late, or corrected."),
    "holds": gettext_lazy("The holds on the period's production have changed."),
    "decisions": gettext_lazy("A decision was recorded late."),
    "machines": gettext_lazy("A run, calibration or setting was recorded late, or voided."),
    "fates": gettext_lazy("A lot's tests, clearance, disposition or shipments have changed."),
}


@dataclass(frozen=True)
class Scope:
    """Lines of one plant, and a period on its clock."""

    lines: QuerySet[Line]
    period: Period

    def during(self, field: str) -> Q:
        return Q(**{f"{field}__gte": self.period.starts, f"{field}__lt": self.period.ends})

    @property
    def samples(self) -> Any:
        """In every version."""
        return Sample.objects.published().filter(self.during("tested_at"), line__in=self.lines)

    @property
    def lots(self) -> QuerySet[Lot]:
        """A lot belongs to the period in which it was finished."""
        made = Q(ended_at__gt=self.period.starts, ended_at__lte=self.period.ends)
        return Lot.objects.filter(made, line__in=self.lines)

    @property
    def episodes(self) -> QuerySet[Episode]:
        return Episode.objects.filter(self.during("started_at"), line__in=self.lines)

    @property
    def decisions(self) -> QuerySet[Decision]:
        return Decision.objects.filter(self.during("at"), line__in=self.lines)

    @property
    def calibrations(self) -> QuerySet[Calibration]:
        return Calibration.objects.filter(self._on_machines & self.during("at"))

    @property
    def settings(self) -> QuerySet[SettingChange]:
        return SettingChange.objects.filter(self._on_machines & self.during("at"))

    @property
    def runs(self) -> QuerySet[Run]:
        runs = Run.objects.filter(lines__in=self.lines, started_at__lt=self.period.ends)
        return runs.exclude(end__at__lte=self.period.starts - LONGEST_PERIOD).distinct()

    @property
    def _on_machines(self) -> Q:
        return Q(machine__in=self.lines.values("machine"))


def parts_of(scope: Scope) -> dict[str, list[Any]]:
    def rows(found: QuerySet[Any], *fields: Any) -> list[Any]:
        return list(found.order_by("pk").values_list("pk", *fields))

    holds = LotHold.objects.filter(lot__in=scope.lots)
    ends = scope.period.ends
    runs = [(run.pk, min(run.ended_at or ends, ends)) for run in scope.runs.select_related("end")]
    return {
        "samples": rows(scope.samples, "correction", "void"),
        "results": [
            row
            for line in scope.lines.all()
            for row in rows(
                line.kind.results(line).filter(scope.during("tested_at")),
                *line.kind.reporter.verdict_fields,
            )
        ],
        "lots": rows(scope.lots, "number", "started_at", "ended_at"),
        "holds": [
            *rows(scope.episodes, "cause_gone"),
            *sorted(holds.values_list("lot", "episode")),
        ],
        "decisions": rows(scope.decisions),
        "machines": [*rows(scope.calibrations, "void"), *rows(scope.settings), *runs],
    }


def changes_in(scopes: Sequence[Scope], since: datetime, parts: Collection[str]) -> Iterator[str]:
    if "samples" in parts:
        for scope in scopes:
            yield from _revised(scope, since)
            yield from _late(scope, since)
    elif "results" in parts:
        yield _("The checks were run again after a change, and the period's results differ.")
    yield from (str(said) for part, said in _CHANGED.items() if part in parts)


def _revised(scope: Scope, since: datetime) -> Iterator[str]:
    """A correction may also move a sample into the period, or out of it."""
    samples = Sample.objects.changed_since(since).filter(line__in=scope.lines)
    samples = samples.filter(scope.during("tested_at") | scope.during("supersedes__tested_at"))
    for sample in samples.select_related("line__plant").reverse():
        values = {"line": sample.line, "sample": sample}
        if sample.supersedes_id and sample.recorded_at >= since:
            said = _("%(line)s: sample %(sample)s was corrected by %(by)s: %(why)s")
            yield said % (values | {"by": sample.recorded_by or "InGrade", "why": sample.reason})
        if hasattr(sample, "void"):
            said = _("%(line)s: sample %(sample)s was voided by %(by)s: %(why)s")
            yield said % (values | {"by": sample.void.by, "why": sample.void.reason})


def _late(scope: Scope, since: datetime) -> Iterator[str]:
    entered = Q(recorded_at__gte=since) | Q(batch__publication__at__gte=since)
    late = scope.samples.filter(entered, supersedes=None).order_by("line__code")
    for code, count in late.values_list("line__code").annotate(Count("pk")):
        yield _("%(line)s: samples entered late: %(n)d.") % {"line": code, "n": count}
