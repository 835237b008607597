import secrets

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Token, User
from ingrade.accounts.permissions import SET_UP
from ingrade.alerts.topics import is_visible
from ingrade.audit.people import record_for_user
from ingrade.standards import InputError
from ingrade.text import clean_text


@transaction.atomic
def issue_token(
    actor: Actor, user: User, name: str, *, line: str = "", read_only: bool = False
) -> str:
    """Returns the secret, which can't be had again."""
    _require_owner(actor, user)
    secret = f"ig_{secrets.token_hex(24)}"
    name = clean_text(name, "name", 80, required=True)
    if line and not is_visible("line", clean_text(line, "line", 50), user):
        message = _("%(user)s sees no line with the code %(line)s.")
        raise InputError(message % {"user": user.username, "line": line}, field="line")
    details = {"name": name, "line": line.strip(), "read_only": read_only}
    token = Token.objects.create(user=user, digest=Token.digest_of(secret), **details)
    record_for_user(actor, "token.issued", user, token=token, **details)
    return secret


@transaction.atomic
def revoke_token(actor: Actor, token: Token) -> None:
    if not any(actor.may(SET_UP, post.organisation) for post in token.user.memberships.all()):
        _require_owner(actor, token.user)
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        record_for_user(actor, "token.revoked", token.user, token=token)


def _require_owner(actor: Actor, user: User) -> None:
    if actor.user not in (None, user):
        raise PermissionDenied
