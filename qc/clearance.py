"""Whether a lot may ship. Anything short of a clear yes is a hold."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from django.db.models import prefetch_related_objects
from django.utils.translation import gettext as _

from ingrade.ui.figures import plant_time
from qc.models import Disposition, Line, Lot, LotHold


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
    unanswered = LotHold.objects.unanswered().with_fate()
    for hold in unanswered.filter(lot__in=lots).select_related("episode"):
        holds[hold.lot_id].append(hold)
    verdict = line.kind.clearing(line, lots)
    # A write while we read would leave a mixture of old and new.
    is_checked = (
        not line.pending and Line.objects.filter(pk=line.pk, revision=line.revision).exists()
    )
    return [_settled(lot) or verdict(lot, holds[lot.pk], is_checked) for lot in lots]


def _settled(lot: Lot) -> Clearance | None:
    for disposition in lot.dispositions.all():
        if disposition.outcome != Disposition.Outcome.RELEASED:
            text = _("%(outcome)s by %(who)s, so it may not ship as this grade. %(note)s")
            text %= {"outcome": disposition, "who": disposition.by, "note": disposition.note}
            return Clearance(Reason(disposition.outcome), text.strip())
    return None


def awaits_release() -> Clearance:
    return Clearance(Reason.AWAITS_RELEASE, _("Its hold is over. Plant QC must release it."))


def not_checked() -> Clearance:
    return Clearance(Reason.PENDING, _("The line's checks are not up to date."))


def made_too_early(lot: Lot, since: datetime | None) -> Clearance:
    text = _("It was made before the line was qualified here on an approved plan.")
    if since and lot.started_at < since < lot.ended_at:
        rest = _("Record the part made since %s as a lot of its own.")
        text += " " + rest % plant_time(since, lot.line.plant)
    return Clearance(Reason.UNQUALIFIED, text)


def cleared(lot: Lot, why: str) -> Clearance:
    if releases := list(lot.dispositions.all()):
        why = _("Released by %(who)s.") % {"who": releases[-1].by}
    return Clearance(Reason.CLEAR, why)
