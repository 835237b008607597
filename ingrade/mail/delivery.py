"""Sending what waits. A message is marked as sent only after the server has accepted it."""

import logging
import smtplib
from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.core.mail.backends.smtp import EmailBackend
from django.db.models import QuerySet
from django.utils import timezone

from ingrade.mail.letters import letter_of
from ingrade.mail.models import Message
from ingrade.mail.outbox import one_line
from ingrade.mail.server import Server

logger = logging.getLogger(__name__)

# If a worker dies in mid-send, another sends the message after this long.
LEASE = timedelta(minutes=2)
_LONGEST_WAIT = timedelta(minutes=15)
_TIMEOUT_SECONDS = 20
# A sluggish server must not keep the slow queue from its other jobs. The next run goes on.
_LONGEST_RUN = timedelta(seconds=45)


def deliver() -> None:
    _settle(_waiting().filter(expires_at__lte=timezone.now()), Message.State.FAILED)
    if settings.MAIL_SERVER is None or not _due().exists():
        return
    backend = _backend(settings.MAIL_SERVER)
    until = timezone.now() + _LONGEST_RUN
    try:
        while timezone.now() < until and (message := _claim()):
            try:
                backend.open()
            except (OSError, UnicodeError) as error:
                # One timeout answers for all, so a dead server doesn't hold up the other jobs.
                for unsent in [message, *iter(_claim, None)]:
                    _put_off(unsent, error)
                return
            _send(message, backend)
    finally:
        _hang_up(backend)


def _backend(server: Server) -> EmailBackend:
    return EmailBackend(
        server.host,
        server.port,
        server.username,
        server.password,
        use_tls=server.security == "starttls",
        use_ssl=server.security == "tls",
        timeout=_TIMEOUT_SECONDS,
    )


def _waiting() -> QuerySet[Message]:
    return Message.objects.filter(state=Message.State.WAITING)


def _due() -> QuerySet[Message]:
    return _waiting().filter(due_at__lte=timezone.now())


def _claim() -> Message | None:
    while message := _due().select_related("user").order_by("due_at", "pk").first():
        message.attempts += 1
        lease = {"due_at": timezone.now() + LEASE, "attempts": message.attempts}
        if _due().filter(pk=message.pk).update(**lease):
            return message
    return None


def _send(message: Message, backend: EmailBackend) -> None:
    row = Message.objects.filter(pk=message.pk)
    if user := message.user:
        # The address may have been put right, or the account switched off, since it was queued.
        message.address = user.email if user.is_active else ""
        row.update(address=message.address)
    if not message.address:
        _settle(row, Message.State.NO_ADDRESS)
        return
    try:
        backend.send_messages([letter_of(message)])
    except Exception as error:
        _put_off(message, error)
        _hang_up(backend)
    else:
        _settle(row, Message.State.SENT, sent_at=timezone.now(), error="")


def _settle(messages: QuerySet[Message], state: Message.State, **values: object) -> None:
    if ids := list(messages.values_list("pk", flat=True)):
        messages.update(state=state, **values)
        Message.objects.filter(pk__in=ids, is_secret=True).update(body="")


def _put_off(message: Message, error: Exception) -> None:
    """Even a refusal called permanent is tried again: its cause is often a setting, soon fixed."""
    cause = one_line(_cause(error))[:500]
    logger.warning("Mail %s was not sent, attempt %s: %s", message.pk, message.attempts, cause)
    wait = min(timedelta(seconds=15 * 2 ** min(message.attempts, 10)), _LONGEST_WAIT)
    _waiting().filter(pk=message.pk).update(error=cause, due_at=timezone.now() + wait)


def _cause(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        error = smtplib.SMTPResponseException(*next(iter(error.recipients.values())))
    if isinstance(error, smtplib.SMTPResponseException):
        reply = error.smtp_error
        text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
        return f"The mail server said: {error.smtp_code} {text}"
    return f"{type(error).__name__}: {error}"


def _hang_up(backend: EmailBackend) -> None:
    with suppress(OSError):
        backend.close()
