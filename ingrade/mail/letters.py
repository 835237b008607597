"""A message as it goes over the wire. Users' text stays text in its headers."""

from email.header import Header
from email.utils import format_datetime, parseaddr
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.utils.translation import gettext as _

from ingrade.facts.files import path_of
from ingrade.mail.models import Message
from ingrade.mail.outbox import Attachment, link

# Encoding adds a third, and common servers refuse a mail over 20 to 25 MB.
MOST_ATTACHED = 14_000_000


def sender() -> str:
    host = urlsplit(link("")).hostname or ""
    is_name = any(map(str.isalpha, host)) and ":" not in host
    return settings.EMAIL_FROM or f"InGrade <ingrade@{host if is_name else 'localhost'}>"


def letter_of(message: Message) -> EmailMessage:
    domain = parseaddr(sender())[1].rpartition("@")[2].encode("idna").decode()
    headers = {
        "Message-ID": f"<{message.uuid}@{domain}>",
        "Date": format_datetime(message.created_at),
        "Auto-Submitted": "auto-generated",
    }
    subject = _literal(message.subject)
    letter = EmailMessage(subject, message.body, sender(), [message.address], headers=headers)
    room = MOST_ATTACHED
    for file in map(Attachment._make, message.attachments):
        path = path_of(file.digest)
        if (size := path.stat().st_size) > room:
            note = _("%(name)s is too large to mail. Download it from InGrade.")
            letter.body = f"{letter.body}\n\n{note % {'name': file.name}}"
        else:
            room -= size
            letter.attach(file.name.replace("=?", "=_"), path.read_bytes(), file.content_type)
    return letter


def _literal(text: str) -> str:
    """Readers decode whatever looks like an encoded word (RFC 2047), so such text is encoded."""
    is_plain = text.isascii() and "=?" not in text
    return text if is_plain else Header(text, "utf-8", header_name="Subject").encode(linesep="")
