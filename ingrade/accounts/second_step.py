"""Codes from an authenticator app (TOTP). allauth checks them; their secrets are encrypted here."""

import base64

from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.models import Authenticator
from cryptography.fernet import Fernet, InvalidToken
from django.core.exceptions import ValidationError
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import User


def _cipher() -> Fernet:
    key = salted_hmac("ingrade.accounts.second_step", "", algorithm="sha256").digest()
    return Fernet(base64.urlsafe_b64encode(key))


class Adapter(DefaultMFAAdapter):  # type: ignore[misc]
    error_messages = DefaultMFAAdapter.error_messages | {
        "cannot_delete_authenticator": _(
            "Your organisation requires two-step login. "
            "To move to another device, ask your administrator to reset it."
        ),
        "incorrect_code": _("This code is wrong, or has been used."),
    }

    def get_totp_label(self, user: User) -> str:
        return user.username

    def can_delete_authenticator(self, authenticator: Authenticator) -> bool:
        return not authenticator.user.needs_second_step

    def encrypt(self, text: str) -> str:
        return _cipher().encrypt(text.encode()).decode()

    def decrypt(self, encrypted_text: str) -> str:
        try:
            return _cipher().decrypt(encrypted_text).decode()
        except InvalidToken:
            raise ValidationError(
                _(
                    "No code can be checked, as the server's secret key has changed. "
                    "Ask your administrator to reset your two-step login."
                )
            ) from None
