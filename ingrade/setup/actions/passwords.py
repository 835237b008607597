"""Links that set a new password. One stops working when it is used, or the user logs in."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.accounts.login import unlock
from ingrade.accounts.models import User
from ingrade.audit.people import record_for_user
from ingrade.errors import Refused
from ingrade.mail import outbox
from ingrade.setup.actions.people import require_charge_of, set_password

LIFE = timedelta(seconds=settings.PASSWORD_RESET_TIMEOUT)
_SECONDS_BETWEEN_MAILS = 600


class _Keys(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: User, timestamp: int) -> str:
        return f"{super()._make_hash_value(user, timestamp)}:{user.login_series}"


keys = _Keys()


def ask_for_link(login: str) -> None:
    """For anyone who can't log in. It doesn't tell whether there is such an account."""
    named = Q(username__iexact=login) | Q(email__iexact=login)
    for user in User.objects.filter(named, is_active=True).exclude(email=""):
        if user.has_usable_password() and outbox.is_on():
            _mail_link(user)


@transaction.atomic
def issue_link(actor: Actor, user: User) -> str | None:
    """Mails the link or, if that can't be done, returns its path to be handed over."""
    require_charge_of(actor, user)
    if not user.is_active:
        raise Refused(_("This account is switched off."))
    is_mailed = outbox.is_on() and bool(user.email)
    if is_mailed:
        _mail_link(user)
    record_for_user(actor, "user.password_link_issued", user, mailed=is_mailed)
    return None if is_mailed else _path(user)


def user_for(pk: int, key: str) -> User | None:
    user = User.objects.filter(pk=pk, is_active=True).first()
    return user if keys.check_token(user, key) else None


def reset(actor: Actor, user: User, password: str) -> None:
    """Ends the user's logins, and doesn't log them in."""
    as_checked = User.objects.filter(pk=user.pk, password=user.password)
    set_password(user, password)
    with transaction.atomic():
        if not as_checked.update(password=user.password):
            raise Refused(_("This link has been used."))
        record_for_user(actor, "user.password_reset", user)
    unlock(user)


def _path(user: User) -> str:
    return reverse("setup:reset_password", args=[user.pk, keys.make_token(user)])


def _mail_link(user: User) -> None:
    body = _(
        "Choose a new password for the InGrade account “%(username)s” here:\n%(link)s\n\n"
        "The link works once, and for %(hours)d hours. If you didn't ask for it, do nothing: "
        "your password stays as it is."
    ) % {
        "username": user.username,
        "link": outbox.link(_path(user)),
        "hours": LIFE // timedelta(hours=1),
    }
    # Asking again and again brings no more mail, while the last link still works.
    period = int(timezone.now().timestamp()) // _SECONDS_BETWEEN_MAILS
    state = f"{user.password}{user.last_login}{user.email}{user.login_series}"
    mark = salted_hmac(__name__, state).hexdigest()[:8]
    outbox.queue_secret(user, f"password:{period}:{mark}", _("[InGrade] Your password"), body, LIFE)
