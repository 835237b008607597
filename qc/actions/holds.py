"""Lifting a hold that the results no longer call for."""

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.text import clean_text
from qc.actions.revisions import locked, require_checked
from qc.models import CalibrationVoid, Decision, Episode, Hold, Sample
from qc.permissions import LIFT_HOLD


def entered_late(episode: Episode) -> QuerySet[Sample]:
    """Samples with no signal that were put in before the signal, after the hold began."""
    overtaken = episode.line.samples.filter(
        tested_at__gt=OuterRef("tested_at"), pk__lt=OuterRef("pk")
    )
    return episode.line.samples.filter(
        Exists(overtaken),
        episode.line.kind.without_signal,
        supersedes=None,
        tested_at__lte=episode.last_signal_at,
        recorded_at__gte=episode.raised_at,
    )


def calibrations_voided(episode: Episode) -> QuerySet[CalibrationVoid]:
    machine = episode.line.machine_id
    return CalibrationVoid.objects.filter(calibration__machine=machine, at__gte=episode.raised_at)


def changed_the_evidence(episode: Episode) -> set[int | None]:
    """The users who corrected, voided or back-dated a record since the hold began."""
    line, since = episode.line, episode.raised_at
    corrections = line.samples.filter(supersedes__isnull=False, recorded_at__gte=since)
    return {
        *corrections.values_list("recorded_by", flat=True),
        *entered_late(episode).values_list("recorded_by", flat=True),
        *line.voids.filter(at__gte=since).values_list("by", flat=True),
        *calibrations_voided(episode).values_list("by", flat=True),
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
