"""An alert's state may change, so nothing seals it. Its thread is sealed, and must agree."""

from collections.abc import Iterator

from django.db.models import OuterRef, Subquery

from ingrade.alerts.models import Alert, Note

_CLOSING = (Note.Kind.ACCEPTED, Note.Kind.CLOSED)


def state_faults() -> Iterator[str]:
    steps = Note.objects.filter(alert=OuterRef("pk"), kind__in=(*_CLOSING, Note.Kind.REOPENED))
    last = Subquery(steps.order_by("-pk").values("kind")[:1])
    for alert in Alert.objects.defer("evidence").annotate(last_step=last).iterator():
        if bool(alert.closed_at) != (alert.last_step in _CLOSING):
            named = f"alerts_alert, id {alert.pk} ({alert.title!r})"
            yield f"{named}: is {alert.state}, and its thread says otherwise."
