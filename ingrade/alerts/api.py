from datetime import datetime
from typing import Any, Literal

from django.db.models import QuerySet
from django.http import Http404
from ninja import Router, Schema
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.alerts.models import Alert, Severity
from ingrade.alerts.topics import is_visible
from ingrade.ui.api_errors import ERRORS

router = Router(tags=["alerts"])


class AlertOut(Schema):
    id: int
    kind: str
    line: str | None
    state: Literal["open", "closed"]
    severity: Literal["notice", "warning", "critical"]
    title: str
    summary: str
    evidence: dict[str, Any]
    cause_gone: bool
    raised_at: datetime
    closed_at: datetime | None

    @staticmethod
    def resolve_line(alert: Alert) -> str | None:
        kind, _, name = alert.topic.partition(":")
        return name if kind == "line" else None

    @staticmethod
    def resolve_severity(alert: Alert) -> str:
        return Severity(alert.severity).name.lower()


@router.get("/alerts", response={200: list[AlertOut], **ERRORS})
@paginate
def list_alerts(
    request: ApiRequest, line: str | None = None, state: Literal["open", "closed"] | None = None
) -> QuerySet[Alert]:
    """Alerts, newest first."""
    user = request.auth.person()
    alerts = Alert.objects.visible_to(user).order_by("-pk")
    if line is not None:
        if not is_visible("line", line, user):
            raise Http404
        alerts = alerts.filter(topic=f"line:{line}")
    return alerts.filter(closed_at__isnull=state == "open") if state else alerts
