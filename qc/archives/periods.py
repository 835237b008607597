"""What the archive of a period holds for every kind of line."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from ingrade.archives.contents import Archive
from ingrade.errors import Refused
from qc.actions.revisions import require_checked
from qc.archives.samples import add_samples
from qc.checks.history import Plans
from qc.checks.run import BEFORE_ALL, resume
from qc.models import Disposition, Line, PlanApproval, PlanVersion

RESULTS = "results.csv"
MOST_SAMPLES = 50_000
_TICK = timedelta(microseconds=1)
_AFTER_ALL = datetime(2300, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Period:
    """From just `after` one moment `through` another, with the state that it began in."""

    line: Line
    plans: Plans
    after: datetime
    through: datetime
    state: dict[str, Any]

    def of(self, field: str) -> Q:
        return Q(**{f"{field}__gt": self.after, f"{field}__lte": self.through})

    @property
    def results(self) -> QuerySet[Any]:
        return self.line.kind.results(self.line).filter(self.of("tested_at"))

    @property
    def options(self) -> dict[str, Any]:
        line = self.line
        return {
            "line": line.code,
            "product": line.product,
            "plant": line.plant.name,
            "time_zone": line.plant.time_zone,
            "after": self.after,
            "through": self.through,
            "method_version": line.kind.method_version,
            "plans": [_described(version) for version in self.plans.versions],
            "state_before": self.state,
        }


def _described(version: PlanVersion) -> dict[str, Any]:
    approval = getattr(version, "approval", None)
    return {
        "number": version.number,
        "approved_by": approval and str(approval.by),
        "effective_at": approval and approval.effective_at,
        "constants": version.constants,
    }


def plans_in(options: dict[str, Any]) -> Plans:
    versions = []
    for plan in options["plans"]:
        versions.append(PlanVersion(number=plan["number"], constants=plan["constants"]))
        if at := plan["effective_at"]:
            versions[-1].approval = PlanApproval(effective_at=datetime.fromisoformat(at))
    return Plans(versions)


def archive_of(line: Line, first: date | None, last: date | None) -> Archive:
    """The days are the plant's. Corrected and voided samples are there too, marked as such."""
    line = Line.objects.select_related("plant").get(pk=line.pk)
    require_checked(line)
    if first and last and last < first:
        raise Refused(_("The period ends before it begins."))
    plans, zone = Plans(line), line.plant.zone
    after = datetime.combine(first, time(), zone).astimezone(UTC) - _TICK if first else BEFORE_ALL
    through = datetime.combine(last, time.max, zone).astimezone(UTC) if last else _AFTER_ALL
    period = Period(line, plans, after, through, _state_at(line, after))
    samples = line.samples.published().filter(period.of("tested_at"))
    if samples.count() > MOST_SAMPLES:
        message = _("An archive holds at most %(most)s samples. Choose a shorter period.")
        raise Refused(message % {"most": f"{MOST_SAMPLES:,}"})
    days = f"{first or 'start'} to {last or 'latest'}"
    archive = Archive(f"{line.kind.name.replace('_', '-')}-line", f"{line.code}, {days}")
    add_samples(archive, samples)
    _add_decisions(archive, period)
    line.kind.add_results(archive, period)
    return archive


def _state_at(line: Line, moment: datetime) -> dict[str, Any]:
    replay, after = resume(line, moment + _TICK)
    between = line.samples.current().filter(tested_at__gt=after, tested_at__lte=moment)
    return replay.advance(between.in_order(), after, moment).state


def _add_decisions(archive: Archive, period: Period) -> None:
    line = period.line
    decisions = line.decisions.filter(period.of("at")).select_related("by")
    archive.add_table(
        "decisions.csv",
        ("at", "kind", "by", "sample", "text"),
        ((each.at, each.kind, str(each.by), each.sample_id, each.text) for each in decisions),
    )
    lots = line.lots.filter(ended_at__gt=period.after, started_at__lte=period.through)
    decided = Disposition.objects.filter(lot__in=lots).select_related("by").order_by("pk")
    fates = {each.lot_id: (each.outcome, str(each.by), each.note) for each in decided}
    archive.add_table(
        "lots.csv",
        ("lot", "started_at", "ended_at", "disposition", "by", "note"),
        (
            (lot.number, lot.started_at, lot.ended_at, *fates.get(lot.pk, (None,) * 3))
            for lot in lots.order_by("started_at", "pk")
        ),
    )
