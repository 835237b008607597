from datetime import datetime
from typing import Any, Literal

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from ninja import Field, File, Form, Router, Schema, Status, UploadedFile
from ninja.pagination import paginate
from pydantic import ConfigDict

from ingrade.accounts.api import ApiRequest
from ingrade.alerts import actions, attachments
from ingrade.alerts.models import Alert, Area, Attachment, Delivery, Note, Severity, Stage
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


class CommentIn(Schema):
    model_config = ConfigDict(extra="forbid")
    text: str


class AnswerIn(Schema):
    model_config = ConfigDict(extra="forbid")
    cause: str
    action: str
    edition: int


class DecisionIn(Schema):
    model_config = ConfigDict(extra="forbid")
    text: str = ""
    edition: int


_NOTED = {201: NoteOut, **ERRORS}


def _alert(request: ApiRequest, id: int, *related: str) -> Alert:
    alerts = Alert.objects.visible_to(request.auth.person())
    return get_object_or_404(alerts.prefetch_related(*related), pk=id)


@router.get("/alerts", response={200: list[AlertOut], **ERRORS})
@paginate
def list_alerts(
    request: ApiRequest,
    line: str | None = None,
    state: Literal["open", "closed"] | None = None,
    area: Area | None = None,
    stage: Stage | None = None,
) -> QuerySet[Alert]:
    """Alerts, newest first."""
    user = request.auth.person()
    alerts = Alert.objects.visible_to(user).order_by("-pk")
    if line is not None:
        if not is_visible("line", line, user):
            raise Http404
        alerts = alerts.filter(topic=f"line:{line}")
    if area:
        alerts = alerts.filter(area=area)
    if stage:
        alerts = alerts.filter(stage=stage)
    return alerts.filter(closed_at__isnull=state == "open") if state else alerts


@router.get("/alerts/{int:id}", response={200: ThreadOut, **ERRORS})
def get_alert(request: ApiRequest, id: int) -> Alert:
    """An alert with its thread, and what became of the mail about it."""
    related = "notes__by", "notes__files", "deliveries__user", "deliveries__message"
    return _alert(request, id, *related)


@router.post("/alerts/{int:id}/comments", response=_NOTED)
def comment(request: ApiRequest, id: int, given: CommentIn) -> Any:
    return Status(201, actions.comment(request.auth, _alert(request, id), given.text))


@router.post("/alerts/{int:id}/answer", response=_NOTED)
def answer(request: ApiRequest, id: int, given: AnswerIn) -> Any:
    """The plant's cause and action."""
    alert = _alert(request, id)
    note = actions.answer(request.auth, alert, given.cause, given.action, seen=given.edition)
    return Status(201, note)


@router.post("/alerts/{int:id}/return", response=_NOTED)
def send_back(request: ApiRequest, id: int, given: DecisionIn) -> Any:
    """Return the answer to the plant, saying what is missing."""
    alert = _alert(request, id)
    return Status(201, actions.send_back(request.auth, alert, given.text, seen=given.edition))


@router.post("/alerts/{int:id}/close", response=_NOTED)
def close(request: ApiRequest, id: int, given: DecisionIn) -> Any:
    """Accept the answer and close the alert, or close it with a reason if it has no answer."""
    alert = _alert(request, id)
    return Status(201, actions.close(request.auth, alert, given.text, seen=given.edition))


@router.post("/alerts/{int:id}/files", response=_NOTED)
def attach(request: ApiRequest, id: int, text: Form[str], files: File[list[UploadedFile]]) -> Any:
    """A comment with files, as a multipart form."""
    return Status(201, actions.comment(request.auth, _alert(request, id), text, files))


@router.get("/alerts/{int:id}/files/{int:file}", response={200: None, **ERRORS})
def get_file(request: ApiRequest, id: int, file: int) -> Any:
    """The file's bytes."""
    files = Attachment.objects.visible_to(request.auth.person())
    return attachments.download(get_object_or_404(files, pk=file, note__alert=id))
