"""Whether a lot may ship. Anything short of a clear yes is a hold."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from django.db.models import prefetch_related_objects
from django.utils.translation import gettext as _

from ingrade.ui.figures import plant_time
from qc.checks.clock import moment
from qc.checks.history import Plans
from qc.models import Disposition, Episode, Hold, Line, Lot, LotHold, LotMention
from qc.models.samples import MODES
from qc.sampling import Period, Sampled, full_samples, periods
from qc.wording import causes_sentence


class Reason(StrEnum):
    CLEAR = "clear"
    UNKNOWN = "unknown"
    PENDING = "pending"
    UNQUALIFIED = "unqualified"
    UNSAMPLED = "unsampled"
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
    gaps = _gaps(line, lots, since) if since else {}
    # A write while we read would leave a mixture of old and new.
    is_checked = (
        not line.pending and Line.objects.filter(pk=line.pk, revision=line.revision).exists()
    )
    return [
        _settled(lot)
        or _held(holds[lot.pk], is_checked=is_checked)
        or _in_doubt(line, lot, since, gaps.get(lot.pk), is_checked=is_checked)
        or _clear(lot)
        for lot in lots
    ]


def _gaps(line: Line, lots: Sequence[Lot], since: datetime) -> dict[int, Period]:
    """Each lot's first period with no sample. A later sample that names the lot fills a gap."""
    plans = Plans(line)
    owed = {lot.pk: list(periods(line, plans, lot.started_at, lot.ended_at)) for lot in lots}
    sampled = Sampled(line, plans, [period for each in owed.values() for period in each], since)
    mentions = LotMention.objects.filter(sample__line=line, key__in=[lot.key for lot in lots])
    naming = line.results.filter(sample__in=mentions.values("sample"), tested_at__gte=since)
    full = {pk: (at, mode) for at, mode, pk in full_samples(naming, plans)}
    named = defaultdict(list)
    for key, sample in mentions.values_list("key", "sample"):
        if sample in full:
            named[key].append(full[sample])
    gaps = {}
    for lot in lots:
        modes = {mode for at, mode in named[lot.key] if at >= lot.started_at}
        if missing := [p for p in owed[lot.pk] if p not in sampled and p.mode not in modes]:
            gaps[lot.pk] = missing[0]
    return gaps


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
