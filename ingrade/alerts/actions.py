"""The review: the plant answers, and the agency accepts the answer or returns it."""

from collections.abc import Sequence

from django.db import transaction
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor, Permission
from ingrade.alerts.attachments import Upload, keep_all
from ingrade.alerts.audience import tell
from ingrade.alerts.models import Alert, Attachment, Note, Stage
from ingrade.alerts.permissions import ANSWER, COMMENT, REVIEW, REVIEW_IN_PLANT
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.text import clean_text


def comment(actor: Actor, alert: Alert, text: str, files: Sequence[Upload] = ()) -> Note:
    actor.require(COMMENT, alert)
    note = Note(kind=Note.Kind.COMMENT, text=_text(text, "text"))
    kept = keep_all(files)
    with transaction.atomic():
        return _add(actor, _locked(alert), note, kept)


def answer(
    actor: Actor, alert: Alert, cause: str, action: str, files: Sequence[Upload] = (), *, seen: int
) -> Note:
    """Say what caused the alert and what was done. A later answer takes its place in the review."""
    actor.require(ANSWER, alert)
    note = Note(kind=Note.Kind.ANSWERED, text=_text(cause, "cause"), action=_text(action, "action"))
    # First without the lock, so that a refusal keeps no file.
    _require_open(Alert.objects.get(pk=alert.pk), seen)
    kept = keep_all(files)
    with transaction.atomic():
        alert = _locked(alert)
        _require_open(alert, seen)
        _move(alert, Stage.ANSWERED, note)
        return _add(actor, alert, note, kept)


@transaction.atomic
def send_back(actor: Actor, alert: Alert, text: str, *, seen: int) -> Note:
    alert = _for_review(actor, alert, seen)
    if alert.stage != Stage.ANSWERED:
        raise Refused(_("There is no answer to return."))
    note = Note(kind=Note.Kind.RETURNED, text=_text(text, "text"))
    _move(alert, Stage.RETURNED, note)
    return _add(actor, alert, note)


@transaction.atomic
def close(actor: Actor, alert: Alert, text: str, *, seen: int) -> Note:
    """End the review, accepting the answer if there is one. It lifts no hold, and leaves the
    line's status as it is. Closing with no answer to accept takes a reason."""
    alert = _for_review(actor, alert, seen)
    accepts = alert.stage == Stage.ANSWERED
    kind = Note.Kind.ACCEPTED if accepts else Note.Kind.CLOSED
    note = Note(kind=kind, text=_text(text, "text", required=not accepts))
    alert.closed_at = note.at
    alert.save(update_fields=["closed_at"])
    return _add(actor, alert, note)


def review_permission(alert: Alert) -> Permission:
    return REVIEW if alert.needs_agency else REVIEW_IN_PLANT


def own_work(actor: Actor, alert: Alert) -> str:
    """Why this person may not review the alert although their role may, or nothing."""
    user = actor.person()
    if alert.notes.filter(kind=Note.Kind.ANSWERED, by=user).exists():
        return _("You answered this alert, so someone else must review it.")
    if user.pk in alert.work_of:
        return _("This alert is about your own work, so someone else must review it.")
    if alert.needs_agency and actor.may(ANSWER, alert):
        return _("You work in this plant, so someone else at the agency must review it.")
    return ""


def _for_review(actor: Actor, alert: Alert, seen: int) -> Alert:
    alert = _locked(alert)
    actor.require(review_permission(alert), alert)
    _require_open(alert, seen)
    if why := own_work(actor, alert):
        raise Refused(why)
    return alert


def _require_open(alert: Alert, seen: int) -> None:
    if alert.closed_at:
        raise Refused(_("This alert is already closed."))
    if alert.edition != seen:
        raise Refused(
            _("New evidence came while you were reading, or a reply. Look at it, then send again.")
        )


def _locked(alert: Alert) -> Alert:
    return Alert.objects.select_for_update(no_key=True).get(pk=alert.pk)


def _text(text: str, field: str, *, required: bool = True) -> str:
    return clean_text(text, field, 4000, required=required)


def _move(alert: Alert, stage: Stage, note: Note) -> None:
    if stage != alert.stage:  # or answering again and again would put off the escalation
        alert.stage, alert.stage_since = stage, note.at
    alert.is_quiet = False
    alert.edition += 1
    alert.save()


def _add(actor: Actor, alert: Alert, note: Note, files: Sequence[Attachment] = ()) -> Note:
    note.alert, note.by = alert, actor.person()
    note.save()
    for file in files:
        file.note = note
        file.save()
    if not (alert.is_quiet and alert.closed_at):  # clearing up loaded history mails nobody
        tell(note)
    details = {
        "text": note.text,
        "action": note.action,
        "files": [[f.name, f.digest] for f in files],
    }
    chain.record(actor, f"alert.{note.kind}", alert, alert, **details)
    return note
