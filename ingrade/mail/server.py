"""What EMAIL_URL says. The settings import this, so it needs nothing that they set up."""

from dataclasses import dataclass, field
from typing import Literal
from urllib.parse import unquote, urlsplit

from ingrade.standards import InputError

Security = Literal["none", "starttls", "tls"]

# The +tls and +ssl spellings mean what they do in other Django services.
_SCHEMES: dict[str, tuple[Security, int]] = {
    "smtp": ("none", 25),
    "smtp+starttls": ("starttls", 587),
    "smtp+tls": ("starttls", 587),
    "smtps": ("tls", 465),
    "smtp+ssl": ("tls", 465),
}
LOOPBACK = ("localhost", "127.0.0.1", "::1")


@dataclass(frozen=True)
class Server:
    host: str
    port: int
    security: Security
    username: str = ""
    password: str = field(default="", repr=False)


def parse(url: str) -> Server | None:
    if not url:
        return None
    unusable = InputError(
        "EMAIL_URL must look like smtp+starttls://USER:PASSWORD@HOST:587, "
        "smtps://USER:PASSWORD@HOST:465 or smtp://HOST:25. "
        "In a password, write / as %2F, ? as %3F, # as %23 and % as %25."
    )
    try:
        parts = urlsplit(url)
        security, usual_port = _SCHEMES[parts.scheme]
        port = parts.port or usual_port
    except (KeyError, ValueError):
        raise unusable from None
    # An option such as ?tls=True must not be ignored in silence.
    if not parts.hostname or parts.path.strip("/") or parts.query or parts.fragment:
        raise unusable
    if parts.password and security == "none" and parts.hostname not in LOOPBACK:
        raise InputError(
            "EMAIL_URL: smtp:// would send the password unencrypted. "
            "Use smtp+starttls:// or smtps://."
        )
    login = unquote(parts.username or ""), unquote(parts.password or "")
    return Server(parts.hostname, port, security, *login)
