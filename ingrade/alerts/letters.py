"""The subject and text of mail about alerts."""

from collections.abc import Iterator, Sequence

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from ingrade.alerts.models import Alert, Delivery, Note
from ingrade.mail.outbox import link, one_line
from ingrade.ui.figures import plant_time

MOST_LISTED = 50


def news(delivery: Delivery) -> tuple[str, str]:
    alert, note = delivery.alert, delivery.note
    assert note
    what = str(delivery) if note.by or note.kind == Note.Kind.REOPENED else _severity(alert)
    parts = [_heading(alert), alert.summary]
    if note.by:
        parts.append("\n".join(_said(note)))
    parts += [link(alert.get_absolute_url()), _footer()]
    return f"[InGrade] {what}: {alert.title}", "\n\n".join(parts)


def summary(news: Sequence[Delivery], reminders: Sequence[Delivery] = ()) -> tuple[str, str]:
    happened: dict[Alert, list[str]] = {}
    for delivery in news:
        happened.setdefault(delivery.alert, []).extend(
            _said(delivery.note) if delivery.note else ()
        )
    late = {d.alert: [_wait(d.alert)] for d in reminders if d.reason == d.Reason.ESCALATION}
    due = {
        d.alert: [_wait(d.alert)]
        for d in reminders
        if d.reason == d.Reason.REMINDER and d.alert not in happened
    }
    sections = [
        (ngettext("%d alert escalated", "%d alerts escalated", len(late)), late),
        (ngettext("news of %d alert", "news of %d alerts", len(happened)), happened),
        (ngettext("%d alert waits for you", "%d alerts wait for you", len(due)), due),
    ]
    filled = [(title % len(alerts), alerts) for title, alerts in sections if alerts]
    parts = [part for title, alerts in filled for part in _section(title, alerts)]
    subject = ", ".join(title for title, _alerts in filled)
    return f"[InGrade] {subject[0].upper()}{subject[1:]}", "\n\n".join([*parts, _footer()])


def _section(title: str, alerts: dict[Alert, list[str]]) -> Iterator[str]:
    yield title.upper()
    worst_first = sorted(alerts, key=lambda alert: (-alert.severity, alert.raised_at))
    for alert in worst_first[:MOST_LISTED]:
        yield "\n".join(
            [_heading(alert), alert.summary, *alerts[alert], link(alert.get_absolute_url())]
        )
    if len(alerts) > MOST_LISTED:
        yield _("The rest are in the inbox: %s") % link(reverse("alerts:inbox"))


def _severity(alert: Alert) -> str:
    return str(alert.get_severity_display())


def _heading(alert: Alert) -> str:
    state = _("Closed") if alert.closed_at else _severity(alert)
    return one_line(f"{state}, {alert.plant or alert.organisation}: {alert.title}")


def _said(note: Note) -> Iterator[str]:
    when = plant_time(note.at, note.alert.plant)
    yield one_line(", ".join(str(p) for p in (note.get_kind_display(), note.by, when) if p))
    if note.by:
        text = note.text
        if note.kind == Note.Kind.ANSWERED:
            text = _("Cause: %(cause)s\nAction: %(action)s") % {
                "cause": text,
                "action": note.action,
            }
        # Quoted, so that a comment can't pass for the service's own words.
        yield from (f"> {line}" for line in text.splitlines())


def _wait(alert: Alert) -> str:
    values = {"stage": alert.get_stage_display(), "at": plant_time(alert.stage_since, alert.plant)}
    text = _("%(stage)s; waiting since %(at)s.") if alert.plant else _("Waiting since %(at)s.")
    return text % values


def _footer() -> str:
    return "-- \n" + _("Choose mail at once or once a day: %s") % link(reverse("alerts:mail"))
