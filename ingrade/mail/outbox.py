"""How the apps send mail: as rows, written in the transaction of what the mail tells."""

import re
from collections.abc import Iterable
from datetime import timedelta
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import Truncator

from ingrade.accounts.models import User
from ingrade.jobs.enqueue import enqueue
from ingrade.mail.models import Message
from ingrade.mail.server import LOOPBACK

# As long as mail servers keep trying. After that, news is too old to send unasked.
PATIENCE = timedelta(days=5)
_BREAKS = re.compile(r"[\s\0-\x1f\x7f-\x9f]+")


class Attachment(NamedTuple):
    name: str
    content_type: str
    digest: str  # from `ingrade.facts.files.keep`


def is_on() -> bool:
    return settings.MAIL_SERVER is not None


def link(path: str) -> str:
    """A page's address for use in mail. It never comes from a request's Host header."""
    return f"{settings.PUBLIC_URL or 'http://127.0.0.1:8000'}{path}"


def links_are_local() -> bool:
    return urlsplit(link("")).hostname in LOOPBACK


def one_line(text: str) -> str:
    return _BREAKS.sub(" ", text).strip()


def queue(
    user: User, key: str, subject: str, body: str, attachments: Iterable[tuple[str, str, str]] = ()
) -> Message:
    """Mail a user, once for each key. Start the key with the kind of mail, as in "report:12".

    With mail off, or for a user with no address, the row says so and is never sent later.
    """
    files = [[one_line(name), kind, digest] for name, kind, digest in attachments]
    address = user.email if user.is_active else ""
    return _add(user, address, key, subject, body, PATIENCE, attachments=files)


def queue_secret(to: User | str, key: str, subject: str, body: str, life: timedelta) -> Message:
    """Mail a link that opens an account, to a user or a bare address, for as long as it works."""
    user, address = (None, to) if isinstance(to, str) else (to, to.email)
    return _add(user, address, key, subject, body if is_on() else "", life, is_secret=True)


def withdraw(message: Message) -> None:
    unsent = Message.objects.filter(pk=message.pk, state=Message.State.WAITING)
    unsent.update(state=Message.State.WITHDRAWN, body="", error="")


def retry(messages: QuerySet[Message]) -> list[int]:
    """Try now, also those that were given up, unless their link has expired. Returns their ids."""
    now, waiting = timezone.now(), Message.State.WAITING
    given_up = messages.filter(state=Message.State.FAILED, is_secret=False)
    ids = list((given_up | messages.filter(state=waiting)).values_list("pk", flat=True))
    chosen = Message.objects.filter(pk__in=ids)
    chosen.filter(state=Message.State.FAILED).update(state=waiting, expires_at=now + PATIENCE)
    if chosen.filter(state=waiting).update(due_at=now):
        enqueue("mail.deliver")
    return ids


@transaction.atomic
def _add(
    user: User | None, address: str, key: str, subject: str, body: str, life: timedelta, **more: Any
) -> Message:
    state = Message.State.WAITING if address else Message.State.NO_ADDRESS
    values = {
        "address": address,
        "subject": Truncator(one_line(subject)[:251]).chars(200),
        "body": body.replace("\0", ""),
        "state": state if is_on() else Message.State.OFF,
        "expires_at": timezone.now() + life,
    }
    message, is_new = Message.objects.get_or_create(user=user, key=key, defaults=values | more)
    if is_new and message.state == Message.State.WAITING:
        enqueue("mail.deliver")
    return message
