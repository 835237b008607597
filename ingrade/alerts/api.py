from datetime import datetime
from typing import Any, Literal

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from ninja import Field, File, Form, Router, Schema, Status, UploadedFile
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.alerts import actions, attachments
from ingrade.alerts.models import Alert, Area, Attachment, Delivery, Note, Severity, Stage
from ingrade.alerts.topics import is_visible
from ingrade.api.files import FILE
from ingrade.api.inputs import Edition, Input
from ingrade.api.lists import where
from ingrade.api.marks import about_line, its_own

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
    area: Area
    stage: Stage
    needs_agency: bool
    edition: int = Field(description="Send it back with an answer or a decision.")
    raised_at: datetime
    closed_at: datetime | None

    @staticmethod
    def resolve_line(alert: Alert) -> str | None:
        kind, _, name = alert.topic.partition(":")
        return name if kind == "line" else None

    @staticmethod
    def resolve_severity(alert: Alert) -> str:
        return Severity(alert.severity).name.lower()


class FileOut(Schema):
    id: int
    name: str
    size: int
    sha256: str = Field(alias="digest")


class NoteOut(Schema):
    id: int
    kind: Note.Kind
    by: str | None = Field(None, alias="by.username")
    at: datetime
    text: str = Field(description="In an answer, the cause.")
    action: str
    files: list[FileOut]


class DeliveryOut(Schema):
    to: str = Field(alias="user.username")
    reason: Delivery.Reason
    note: int | None = Field(alias="note_id")
    state: str = Field("waiting", alias="message.state")
    sent_at: datetime | None = Field(None, alias="message.sent_at")


class ThreadOut(AlertOut):
    notes: list[NoteOut]
    deliveries: list[DeliveryOut]


class CommentIn(Input):
    text: str


class AnswerIn(Input):
    cause: str
    action: str
    edition: Edition


class AlertDecisionIn(Input):
    text: str = ""
    edition: Edition


_NOTED = {201: NoteOut}


def _alert(request: ApiRequest, id: int, *related: str) -> Alert:
    alerts = Alert.objects.visible_to(request.auth.person())
    return get_object_or_404(alerts.prefetch_related(*related), pk=id)


def _line_of(request: ApiRequest, id: int, **route: Any) -> str | None:
    return AlertOut.resolve_line(_alert(request, id))


@router.get("/alerts", response=list[AlertOut])
@paginate
@about_line(its_own)
def list_alerts(
    request: ApiRequest,
    line: str | None = None,
    state: Literal["open", "closed"] | None = None,
    area: Area | None = None,
    stage: Stage | None = None,
) -> QuerySet[Alert]:
    """Alerts, newest first."""
    user = request.auth.person()
    alerts: QuerySet[Alert] = Alert.objects.visible_to(user).order_by("-pk")
    only_line = request.auth.only_line
    if line is None and only_line:
        line = only_line
    if line is not None:
        if only_line not in ("", line) or not is_visible("line", line, user):
            raise Http404
        alerts = alerts.filter(topic=f"line:{line}")
    alerts = where(alerts, area=area, stage=stage)
    return alerts.filter(closed_at__isnull=state == "open") if state else alerts


@router.get("/alerts/{int:id}", response=ThreadOut)
@about_line(_line_of)
def get_alert(request: ApiRequest, id: int) -> Alert:
    """An alert with its thread, and what became of the mail about it."""
    related = "notes__by", "notes__files", "deliveries__user", "deliveries__message"
    return _alert(request, id, *related)


@router.post("/alerts/{int:id}/comments", response=_NOTED)
@about_line(_line_of)
def comment_on_alert(request: ApiRequest, id: int, given: CommentIn) -> Any:
    return Status(201, actions.comment(request.auth, _alert(request, id), given.text))


@router.post("/alerts/{int:id}/answer", response=_NOTED)
@about_line(_line_of)
def answer_alert(request: ApiRequest, id: int, given: AnswerIn) -> Any:
    """The plant's cause and action."""
    alert = _alert(request, id)
    note = actions.answer(request.auth, alert, given.cause, given.action, seen=given.edition)
    return Status(201, note)


@router.post("/alerts/{int:id}/return", response=_NOTED)
@about_line(_line_of)
def return_alert(request: ApiRequest, id: int, given: AlertDecisionIn) -> Any:
    """Return the answer to the plant, saying what is missing."""
    alert = _alert(request, id)
    return Status(201, actions.send_back(request.auth, alert, given.text, seen=given.edition))


@router.post("/alerts/{int:id}/close", response=_NOTED)
@about_line(_line_of)
def close_alert(request: ApiRequest, id: int, given: AlertDecisionIn) -> Any:
    """Accept the answer and close the alert, or close it with a reason if it has no answer."""
    alert = _alert(request, id)
    return Status(201, actions.close(request.auth, alert, given.text, seen=given.edition))


@router.post("/alerts/{int:id}/files", response=_NOTED)
@about_line(_line_of)
def attach_to_alert(
    request: ApiRequest, id: int, text: Form[str], files: File[list[UploadedFile]]
) -> Any:
    """A comment with files, as a multipart form."""
    return Status(201, actions.comment(request.auth, _alert(request, id), text, files))


@router.get("/alerts/{int:id}/files/{int:file}", **FILE)
@about_line(_line_of)
def get_alert_file(request: ApiRequest, id: int, file: int) -> Any:
    """The file's bytes."""
    files = Attachment.objects.visible_to(request.auth.person())
    return attachments.download(get_object_or_404(files, pk=file, note__alert=id))
