"""What keeps a lot of machine-graded lumber from shipping."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial

from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext as _

from ingrade.standards import msr
from ingrade.ui.figures import plant_time
from qc.checks.history import Plans
from qc.clearance import Clearance, Reason, awaits_release, cleared, made_too_early, not_checked
from qc.coverage import Sampled
from qc.kinds import Clearing
from qc.models import Calibration, Episode, Hold, Line, Lot, LotHold, Result
from qc.models.samples import MODES
from qc.sampling import Period, periods
from qc.wording import causes_sentence


def clearing(line: Line, lots: Sequence[Lot]) -> Clearing:
    since = line.kind.since(line)
    plans = Plans(line)
    gaps = _gaps(line, plans, lots, since) if since else {}
    failed_at = _uncalibrated_since(line, plans)

    def verdict(lot: Lot, holds: Sequence[LotHold], is_checked: bool) -> Clearance:
        return (
            _held(holds, is_checked=is_checked)
            or _in_doubt(line, lot, since, gaps.get(lot.pk), is_checked=is_checked)
            or _uncalibrated(lot, failed_at)
            or cleared(lot, _("Its samples are in, and the line was in control."))
        )

    return verdict


def _gaps(line: Line, plans: Plans, lots: Sequence[Lot], since: datetime) -> dict[int, Period]:
    """Each lot's first period with no sample."""
    owed = {lot.pk: list(periods(line, plans, lot.started_at, lot.ended_at)) for lot in lots}
    every = [period for each in owed.values() for period in each]
    holds = list(line.episodes.filter(hold__in=(Hold.HELD, Hold.REGRADE)))
    sampled = Sampled(line, plans, every, since, leaving_out=partial(_tells_against, holds))
    return {
        pk: gaps[0] for pk, each in owed.items() if (gaps := [p for p in each if p not in sampled])
    }


def _tells_against(holds: Sequence[Episode], result: Result) -> bool:
    """A sample that is part of the cause of a hold clears no lumber outside that hold either."""
    if result.result == msr.Result.PASSED or not (
        result.cusum or result.low_run or result.break_run
    ):
        return False
    return any(
        result.sample.mode in episode.modes
        and episode.hold_from < result.tested_at <= (episode.hold_until or result.tested_at)
        for episode in holds
    )


def _uncalibrated_since(line: Line, plans: Plans) -> datetime | None:
    """When the machine failed a check that it has yet to pass again, if the plan holds for that."""
    done = Calibration.objects.filter(machine=line.machine_id, void=None)
    later = Q(at__gt=OuterRef("at")) | Q(at=OuterRef("at"), pk__gt=OuterRef("pk"))
    mended = done.filter(later, passed=True, kind=OuterRef("kind"))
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


def _held(holds: Sequence[LotHold], *, is_checked: bool) -> Clearance | None:
    if regrade := [hold.episode for hold in holds if hold.fate == Hold.REGRADE]:
        text = _("It must be regraded or rejected.")
        if not any(episode.calls_for_regrade for episode in regrade):
            text = _("It must be regraded or rejected, unless a second person lifts its hold.")
        return Clearance(Reason.MUST_REGRADE, text)
    for episode in (hold.episode for hold in holds if hold.fate == Hold.HELD):
        if episode.awaits_review:
            return Clearance(Reason.HELD, _("Its hold awaits a second person's review."))
        return Clearance(Reason.HELD, f"{causes_sentence(episode.signals)} {_('A retest is due.')}")
    if holds and is_checked:
        return awaits_release()
    return None


def _in_doubt(
    line: Line, lot: Lot, since: datetime | None, gap: Period | None, *, is_checked: bool
) -> Clearance | None:
    if not is_checked:
        return not_checked()
    if since is None or lot.started_at < since:
        return made_too_early(lot, since)
    if gap:
        text = _(
            "No full %(mode)s sample clears the time from %(starts)s to %(ends)s. "
            "Test one from this lot, and give the lot's number with it."
        ) % {
            "mode": str(dict(MODES)[gap.mode]).lower(),
            "starts": plant_time(gap.starts, line.plant),
            "ends": plant_time(gap.ends, line.plant),
        }
        return Clearance(Reason.UNSAMPLED, text)
    return None
