"""What users do on allauth's pages goes into the audit trail, and failed logins into the log."""

import logging
from typing import Any

from allauth.account.signals import password_changed
from allauth.mfa import signals as mfa
from allauth.socialaccount import signals as oidc
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.signals import user_login_failed
from django.db import transaction
from django.dispatch import receiver
from django.http import HttpRequest

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import User
from ingrade.audit.people import record_for_user

logger = logging.getLogger(__name__)


@transaction.atomic
def _record(action: str, user: User) -> None:
    record_for_user(Actor(user), action, user)


@receiver(mfa.authenticator_added)
def _added(request: HttpRequest, user: User, authenticator: Any, **kwargs: Any) -> None:
    if authenticator.type == "totp":
        user.end_logins()  # the others were made with the password alone
        update_session_auth_hash(request, user)
        _record("user.second_step_added", user)


@receiver(mfa.authenticator_removed)
def _removed(authenticator: Any, **kwargs: Any) -> None:
    if authenticator.type == "totp":
        _record("user.second_step_removed", authenticator.user)


@receiver(mfa.authenticator_reset)
def _renewed(authenticator: Any, **kwargs: Any) -> None:
    _record("user.recovery_codes_renewed", authenticator.user)


@receiver(mfa.authenticator_used)
def _used(authenticator: Any, **kwargs: Any) -> None:
    if authenticator.type == "recovery_codes":
        _record("user.recovery_code_used", authenticator.user)


@receiver(oidc.social_account_added)
def _connected(sociallogin: Any, **kwargs: Any) -> None:
    _record("user.sign_on_connected", sociallogin.account.user)


@receiver(oidc.social_account_removed)
def _disconnected(socialaccount: Any, **kwargs: Any) -> None:
    _record("user.sign_on_disconnected", socialaccount.user)


@receiver(password_changed)
def _password_changed(user: User, **kwargs: Any) -> None:
    _record("user.password_changed", user)


@receiver(user_login_failed)
def _wrong_password(credentials: dict[str, Any], **kwargs: Any) -> None:
    # A name that fits no account may be a password in the wrong box.
    user = User.objects.filter(username=str(credentials.get("username", "")).lower()).first()
    logger.info("A login failed for %s", user.username if user else "an unknown name")


@receiver(mfa.authentication_failed)
def _wrong_code(user: User, **kwargs: Any) -> None:
    logger.info("A code failed for %s", user.username)
