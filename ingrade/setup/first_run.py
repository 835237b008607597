"""The link that creates the first administrator. It works only while there is no user."""

from datetime import timedelta

from django.core import signing
from django.urls import reverse

from ingrade.accounts.models import User

_SALT = "ingrade.first-run"


def welcome_path() -> str | None:
    if User.objects.exists():
        return None
    return reverse("setup:welcome", args=[signing.dumps("first", salt=_SALT)])


def is_welcome(key: str) -> bool:
    try:
        signing.loads(key, salt=_SALT, max_age=timedelta(days=1))
    except signing.BadSignature:
        return False
    return not User.objects.exists()
