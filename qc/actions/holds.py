"""Lifting a hold that the results no longer call for."""

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.text import clean_text
from qc.actions.revisions import locked, require_checked
from qc.models import CalibrationVoid, Decision, Episode, Hold
from qc.permissions import LIFT_HOLD


def changed_the_evidence(episode: Episode) -> set[int | None]:
    """The users who corrected, voided or back-dated a sample since the hold began."""
    line, since = episode.line, episode.raised_at
    rewritten = Q(supersedes__isnull=False) | Q(tested_at__lte=episode.last_signal_at)
    samples = line.samples.filter(rewritten, recorded_at__gte=since).filter(
        Q(supersedes__isnull=False) | line.kind.without_signal
    )
    calibrations = CalibrationVoid.objects.filter(calibration__machine=line.machine_id)
    return {
        *samples.values_list("recorded_by", flat=True),
        *line.voids.filter(at__gte=since).values_list("by", flat=True),
        *calibrations.filter(at__gte=since).values_list("by", flat=True),
    }


def lift_hold(actor: Actor, episode: Episode, reason: str) -> Decision:
    actor.require(LIFT_HOLD, episode.line)
    reason = clean_text(reason, "reason", 4000, required=True)
    with locked(episode.line) as line:
        require_checked(line)
        episode = line.episodes.get(pk=episode.pk)
        if episode.is_open:
            raise Refused(_("The results still call for this hold. Only passed tests can end it."))
        if not episode.awaits_review:
            raise Refused(_("This hold is already settled."))
        if actor.person().pk in changed_the_evidence(episode):
            raise Refused(_("You changed this line's results, so a second person must lift this."))
        now = timezone.now()
        decision = line.decisions.create(
            kind=Decision.Kind.HOLD_LIFTED, at=now, by=actor.person(), text=reason, episode=episode
        )
        episode.hold = Hold.REGRADE if episode.calls_for_regrade else Hold.LIFTED
        episode.hold_until = episode.hold_until or episode.ended_at or now
        episode.save()
        line.kind.hold_lifted(line, episode)
        chain.record(actor, "hold.lifted", episode, line, reason=reason, hold=episode.hold)
    return decision
