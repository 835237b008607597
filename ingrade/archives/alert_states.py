"""An alert's state may change, so nothing seals it. Its thread is sealed, and must agree."""

from collections.abc import Iterator

from django.db.models import OuterRef, Subquery

from ingrade.alerts.models import Alert, Note

_CLOSING = (Note.Kind.ACCEPTED, Note.Kind.CLOSED)


def state_faults() -> Iterator[str]:
    notes = Note.objects.filter(alert=OuterRef("pk")).order_by("-pk")
    steps = notes.filter(kind__in=(*_CLOSING, Note.Kind.REOPENED))
    alerts = Alert.objects.defer("evidence").annotate(
        last_step=Subquery(steps.values("kind")[:1]),
        last_summary=Subquery(notes.filter(by=None).values("text")[:1]),
    )
    for alert in alerts.iterator():
        named = f"alerts_alert, id {alert.pk} ({alert.title!r})"
        if bool(alert.closed_at) != (alert.last_step in _CLOSING):
            yield f"{named}: is {alert.state}, and its thread says otherwise."
        if alert.summary != alert.last_summary:
            yield f"{named}: has another summary than its thread."
