"""Whether a lot may ship. Anything short of a clear yes is a hold."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from django.db.models import Exists, OuterRef, prefetch_related_objects
from django.utils.translation import gettext as _

from ingrade.standards import msr
from ingrade.ui.figures import plant_time
from qc.checks.clock import moment
from qc.checks.history import Plans
from qc.coverage import Sampled
from qc.models import Calibration, Disposition, Episode, Hold, Line, Lot, LotHold
from qc.models.samples import MODES
from qc.sampling import Period, periods
from qc.wording import causes_sentence


class Reason(StrEnum):
    CLEAR = "clear"
    UNKNOWN = "unknown"
    PENDING = "pending"
    UNQUALIFIED = "unqualified"
    UNSAMPLED = "unsampled"
    UNCALIBRATED = "uncalibrated"
    HELD = "held"
    AWAITS_RELEASE = "awaits_release"
    MUST_REGRADE = "must_regrade"
    REGRADED = "regraded"
    REJECTED = "rejected"


@dataclass(frozen=True)
class Clearance:
    reason: Reason
    text: str

    @property
    def may_ship(self) -> bool:
        return self.reason == Reason.CLEAR

    @property
    def title(self) -> str:
        if self.reason in (Reason.REGRADED, Reason.REJECTED):
            return _("Regraded") if self.reason == Reason.REGRADED else _("Rejected")
        return _("May ship") if self.may_ship else _("Hold")

    @property
    def tone(self) -> str:
        return "good" if self.may_ship else "bad"


def unknown_lot() -> Clearance:
    return Clearance(Reason.UNKNOWN, _("No lot has this number, and an unknown lot may not ship."))


def clearances(line: Line, lots: Sequence[Lot]) -> list[Clearance]:
    """For lots of one line, in a fixed number of queries."""
    if not lots:
        return []
    line = Line.objects.select_related("plant").prefetch_related("plant__shifts").get(pk=line.pk)
    prefetch_related_objects(list(lots), "dispositions__by")
    holds = defaultdict(list)
    for hold in LotHold.objects.unanswered().filter(lot__in=lots).select_related("episode"):
        holds[hold.lot_id].append(hold.episode)
    since = None if line.state.since is None else moment(line.state.since)
    plans = Plans(line)
    gaps = _gaps(line, plans, lots, since) if since else {}
    failed_at = _uncalibrated_since(line, plans)
    # A write while we read would leave a mixture of old and new.
    is_checked = (
        not line.pending and Line.objects.filter(pk=line.pk, revision=line.revision).exists()
    )
    return [
        _settled(lot)
        or _held(holds[lot.pk], is_checked=is_checked)
        or _in_doubt(line, lot, since, gaps.get(lot.pk), is_checked=is_checked)
        or _uncalibrated(lot, failed_at)
        or _clear(lot)
        for lot in lots
    ]


def _gaps(line: Line, plans: Plans, lots: Sequence[Lot], since: datetime) -> dict[int, Period]:
    """Each lot's first period with no sample."""
    owed = {lot.pk: list(periods(line, plans, lot.started_at, lot.ended_at)) for lot in lots}
    sampled = Sampled(line, plans, [period for each in owed.values() for period in each], since)
    return {
        pk: gaps[0] for pk, each in owed.items() if (gaps := [p for p in each if p not in sampled])
    }


def _uncalibrated_since(line: Line, plans: Plans) -> datetime | None:
    """When the machine failed a check that it has yet to pass again, if the plan holds for that."""
    done = Calibration.objects.filter(machine=line.machine_id, void=None)
    mended = done.filter(passed=True, kind=OuterRef("kind"), at__gte=OuterRef("at"))
    for at in done.filter(~Exists(mended), passed=False).values_list("at", flat=True):
        if plans.at(at).plan.on_failed_calibration == msr.Response.HOLD:
            return at
    return None


def _uncalibrated(lot: Lot, since: datetime | None) -> Clearance | None:
    if since is None or lot.ended_at <= since:
        return None
    return Clearance(
        Reason.UNCALIBRATED, _("The grader failed a calibration, and has yet to pass it again.")
    )


def _settled(lot: Lot) -> Clearance | None:
    for disposition in lot.dispositions.all():
        if disposition.outcome != Disposition.Outcome.RELEASED:
            text = _("%(outcome)s by %(who)s, so it may not ship as this grade. %(note)s")
            text %= {"outcome": disposition, "who": disposition.by, "note": disposition.note}
            return Clearance(Reason(disposition.outcome), text.strip())
    return None


def _held(episodes: Sequence[Episode], *, is_checked: bool) -> Clearance | None:
    if any(episode.hold == Hold.REGRADE for episode in episodes):
        return Clearance(Reason.MUST_REGRADE, _("It must be regraded or rejected."))
    for episode in episodes:
        if episode.awaits_review:
            return Clearance(Reason.HELD, _("Its hold awaits a second person's review."))
        if episode.hold == Hold.HELD:
            return Clearance(
                Reason.HELD, f"{causes_sentence(episode.signals)} {_('A retest is due.')}"
            )
    if episodes and is_checked:
        return Clearance(Reason.AWAITS_RELEASE, _("Its hold is over. Plant QC must release it."))
    return None


def _in_doubt(
    line: Line, lot: Lot, since: datetime | None, gap: Period | None, *, is_checked: bool
) -> Clearance | None:
    if not is_checked:
        return Clearance(Reason.PENDING, _("The line's checks are not up to date."))
    if since is None or lot.started_at < since:
        text = _("It was made before the line was qualified here on an approved plan.")
        if since and since < lot.ended_at:
            text += " " + _("Record the part made since %s as a lot of its own.") % plant_time(
                since, line.plant
            )
        return Clearance(Reason.UNQUALIFIED, text)
    if gap:
        text = _(
            "No full %(mode)s sample was tested from %(starts)s to %(ends)s. "
            "Test one from this lot, and give the lot's number with it."
        ) % {
            "mode": str(dict(MODES)[gap.mode]).lower(),
            "starts": plant_time(gap.starts, line.plant),
            "ends": plant_time(gap.ends, line.plant),
        }
        return Clearance(Reason.UNSAMPLED, text)
    return None


def _clear(lot: Lot) -> Clearance:
    if releases := list(lot.dispositions.all()):
        return Clearance(Reason.CLEAR, _("Released by %(who)s.") % {"who": releases[-1].by})
    return Clearance(Reason.CLEAR, _("Its samples are in, and the line was in control."))
