"""An episode as an alert."""

from django.db.models import Count, Max, Q
from django.utils.translation import gettext as _

from ingrade.alerts.findings import Finding
from ingrade.alerts.models import Severity
from ingrade.standards import msr
from ingrade.ui.figures import plant_time
from qc.models import Decision, Episode, Hold, Lot, LotHold
from qc.wording import causes_text, lots_text

KIND = "qc.signal"


def finding_of(episode: Episode) -> Finding:
    line, first = episode.line, episode.first_sample
    lift = episode.decisions.filter(kind=Decision.Kind.HOLD_LIFTED).last()
    against = line.results.filter(
        Q(signals__gt=0) | Q(result=msr.Result.FAILED),
        tested_at__range=(episode.started_at, episode.last_signal_at),
    )
    samples = None if episode.cause_gone else against.aggregate(n=Count("pk"), newest=Max("pk"))
    recall = [lot.number for lot in lots_to_recall(episode)]
    outcome = _outcome(episode, lift)
    return Finding(
        key=episode.key,
        kind=KIND,
        owner=line,
        topic=line.topic,
        severity=Severity.CRITICAL if recall or episode.hold == Hold.REGRADE else Severity.WARNING,
        title=f"{line.code} ({line.grade} {line.size}): {causes_text(episode.signals)}",
        summary=" ".join([_cause(episode), outcome, *_recall(recall)]),
        evidence={
            "episode": episode.pk,
            "signals": episode.causes,
            "signal_count": episode.signal_count,
            "first_sample": {"id": first.uuid, "label": first.label} if first else None,
            "started_at": episode.started_at,
            "ended_at": episode.ended_at,
            "hold": episode.hold,
            "hold_from": episode.hold_from,
            "hold_until": episode.hold_until,
            "recall": recall,
        },
        grounds=[
            samples,
            episode.signal_count,
            episode.failed_at,
            episode.held_revision,
            episode.hold == Hold.REGRADE,
            episode.awaits_review,
            lift,
            recall,
        ],
        cause_gone=episode.cause_gone,
        news=[outcome] if episode.hold == Hold.LIFTED else _recall(recall),
    )


def lots_to_recall(episode: Episode) -> list[Lot]:
    """The shipped lots that the hold reaches, unless it has been cleared."""
    if episode.hold in (Hold.RELEASED, Hold.LIFTED):
        return []
    holds = LotHold.objects.filter(episode=episode).in_force()
    shipped = Lot.objects.filter(pk__in=holds.values("lot"), shipments__isnull=False)
    return list(shipped.distinct().prefetch_related("shipments"))


def _recall(numbers: list[str]) -> list[str]:
    text = _("The hold reaches shipped lumber. Recall %(lots)s.")
    return [text % {"lots": lots_text(numbers)}] if numbers else []


def _cause(episode: Episode) -> str:
    values = {"at": plant_time(episode.started_at, episode.line.plant), "n": episode.signal_count}
    if episode.first_sample and episode.first_sample.label:
        text = _("The line signalled at sample %(label)s, %(at)s.")
        values["label"] = episode.first_sample.label
    else:
        text = _("The line signalled at %(at)s.")
    if episode.signal_count > 1:
        text += " " + _("Signals so far: %(n)d.")
    return text % values


def _outcome(episode: Episode, lift: Decision | None) -> str:
    plant = episode.line.plant
    values = {
        "since": plant_time(episode.hold_from, plant),
        "until": plant_time(episode.hold_until, plant),
        "who": lift.by if lift else "",
        "why": lift.text if lift else "",
    }
    if episode.awaits_review and episode.calls_for_regrade:
        values["until"] = plant_time(episode.ended_at, plant)
        text = _(
            "Production from %(since)s to %(until)s must be regraded. The results were changed "
            "after the test that ended the hold, so later production stays held until a second "
            "person lifts it."
        )
    elif episode.awaits_review and episode.hold == Hold.REGRADE:
        text = _(
            "After a change to the results, they no longer call for regrading the production "
            "held since %(since)s. It must be regraded all the same, unless a second person "
            "lifts the hold."
        )
    elif episode.awaits_review:
        text = _(
            "After a change to the results, they no longer call for the hold on production since "
            "%(since)s. It stays until a second person lifts it or a new retest passes."
        )
    elif episode.hold == Hold.LIFTED:
        text = _("After a change to the results, %(who)s lifted the hold: %(why)s")
    elif episode.is_open and episode.failed_at:
        why = _("Signals keep coming back.") if episode.escalated else _("A retest failed.")
        text = (
            why
            + " "
            + _("The line is out of control; production since %(since)s must be regraded.")
        )
    elif episode.is_open:
        text = _("Production since %(since)s is held, and a retest is due.")
    elif episode.hold == Hold.RELEASED:
        text = _("A retest passed at %(until)s, which clears the production held since %(since)s.")
    elif episode.failed_at:
        text = _("The line requalified at %(until)s. Production from %(since)s must be regraded.")
    else:
        text = _(
            "A retest passed at %(until)s, but the grader's setting had moved, so production "
            "from %(since)s must be regraded."
        )
    return text % values
