from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import User


class Adapter(DefaultAccountAdapter):  # type: ignore[misc]
    error_messages = DefaultAccountAdapter.error_messages | {
        "too_many_login_attempts": _("Too many failed attempts. Try again in five minutes."),
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """allauth's own key holds the Host header, so another port there would start afresh."""
        return f"login:{credentials.get('username', '').lower().upper()}"


def unlock(user: User) -> None:
    """Forget the wrong guesses at a password that has been replaced. Wrong codes still count."""
    Adapter()._delete_login_attempts_cached_email(HttpRequest(), username=user.username)
