"""A series of failures in one test as an alert."""

from collections.abc import Sequence

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ingrade.alerts.findings import Finding
from ingrade.alerts.models import Severity
from qc.models import Decision, Episode, Hold, Lot, LotHold
from qc.scl.models import Failure
from qc.scl.wording import causes_text, name_of
from qc.wording import lots_text

KIND = "scl.failure"
_TOLD = 5


def series_of(episode: Episode) -> QuerySet[Failure]:
    failures = Failure.objects.filter(series=episode.failure.series_id)
    return failures.select_related("episode")


def lots_to_recall(failures: Sequence[Failure]) -> list[Lot]:
    """The shipped lots that a hold reaches, unless it has been cleared."""
    holds = LotHold.objects.filter(
        episode__failure__in=failures,
        episode__hold__in=(Hold.HELD, Hold.REGRADE),
        reexamined=False,
    )
    shipped = Lot.objects.filter(holds__in=holds, shipments__isnull=False)
    return list(shipped.distinct().prefetch_related("shipments"))


def finding_of(episode: Episode) -> Finding:
    failures = list(series_of(episode))
    first, line = failures[0], episode.line
    recall = [lot.number for lot in lots_to_recall(failures)]
    lifts = Decision.objects.filter(episode__failure__in=failures, kind=Decision.Kind.HOLD_LIFTED)
    numbers = [failure.lot_number for failure in failures]
    told = [sentence(failure) for failure in failures[-_TOLD:]]
    news = [
        _("%(who)s lifted a hold: %(why)s") % {"who": each.by, "why": each.text} for each in lifts
    ]
    if recall:
        news.append(_("The hold reaches shipped lumber. Recall %s.") % lots_text(recall))
    is_lost = any(failure.episode.hold == Hold.REGRADE for failure in failures)
    values = {"line": line, "lots": lots_text(numbers), "test": name_of(first.test)}
    return Finding(
        key=first.series.key,
        kind=KIND,
        owner=line,
        topic=line.topic,
        severity=Severity.CRITICAL if recall or is_lost else Severity.WARNING,
        title=_("%(line)s: %(lots)s failed in %(test)s") % values,
        summary=" ".join([*told, *news]),
        evidence={
            "episode": first.series_id,
            "test": first.test,
            "lots": numbers,
            "recall": recall,
        },
        grounds=[
            [(e.pk, e.held_revision, e.awaits_review) for e in (f.episode for f in failures)],
            [lift.pk for lift in lifts],
            recall,
        ],
        cause_gone=all(failure.episode.cause_gone for failure in failures),
        news=news,
    )


def sentence(failure: Failure) -> str:
    values = {
        "lot": failure.lot_number,
        "test": name_of(failure.test),
        "causes": causes_text(failure.causes),
    }
    return " ".join([_("Lot %(lot)s failed in %(test)s (%(causes)s).") % values, _fate(failure)])


def _fate(failure: Failure) -> str:
    episode = failure.episode
    if episode.awaits_review:
        return _("The results were changed since. The hold stays until a second person lifts it.")
    if episode.failed_at:
        return _("Its re-examination failed, so it must be downgraded or rejected.")
    if episode.hold == Hold.REGRADE:
        return _("Its failed re-examination was withdrawn. Another must pass, and be reviewed.")
    if episode.hold == Hold.HELD:
        if episode.hold_until:
            return _("It was downgraded or rejected.")
        return _("Hold it until a re-examination passes.")
    return _("A re-examination passed.") if episode.hold == Hold.RELEASED else ""
