"""The alerts that nobody has closed, by what they are about."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count, Max, Min
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from ingrade.accounts.models import User
from ingrade.alerts.models import Alert
from ingrade.desk.rows import Concern, Row


@dataclass(frozen=True)
class Waiting:
    topic: str
    plant: int | None
    count: int
    since: datetime
    severity: int
    first: int


def open_alerts(user: User) -> dict[str, Waiting]:
    alerts = Alert.objects.visible_to(user).filter(closed_at=None).order_by()
    groups = alerts.values_list("topic", "plant").annotate(
        n=Count("pk"), since=Min("raised_at"), worst=Max("severity"), first=Min("pk")
    )
    return {group[0]: Waiting(*group) for group in groups}


def age(since: datetime) -> str:
    minutes = max(int((timezone.now() - since).total_seconds()) // 60, 0)
    if minutes < 60:
        return _("%d min") % minutes
    if minutes < 48 * 60:
        return _("%d h") % (minutes // 60)
    return _("%d days") % (minutes // (24 * 60))


def flag_alerts(rows: Iterable[Row], waiting: dict[str, Waiting]) -> None:
    inbox = reverse("alerts:inbox")
    for row in rows:
        for topic in row.topics:
            if (found := waiting.get(topic)) is None:
                continue
            if topic == row.topics[0]:
                text = ngettext("%(n)d alert, %(age)s", "%(n)d alerts, %(age)s", found.count)
            else:
                text = _("Machine alerts: %(n)d, %(age)s")
            url = f"{inbox}?{urlencode({'topic': topic})}"
            row.flag(
                Alert(severity=found.severity).tone,
                text % {"n": found.count, "age": age(found.since)},
                Alert(pk=found.first).get_absolute_url() if found.count == 1 else url,
            )
            row.concerns[Concern.ALERTS] += found.count
            row.waiting_since = min(found.since, row.waiting_since or found.since)
