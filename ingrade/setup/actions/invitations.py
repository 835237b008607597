import secrets
from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation, Plant, Role, Token, User
from ingrade.accounts.permissions import SET_UP
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.mail import outbox
from ingrade.setup.actions.people import add_post, check_post, set_password
from ingrade.setup.models import Invitation
from ingrade.standards import InputError
from ingrade.text import clean_text

LIFE = timedelta(days=7)


@transaction.atomic
def invite(
    actor: Actor, email: str, name: str, role: Role, where: Organisation | Plant
) -> tuple[Invitation, str]:
    """Also returns the link's path, which can't be had again."""
    organisation, plant = check_post(actor, role, where)
    key = secrets.token_urlsafe(32)
    invitation = Invitation(
        digest=Token.digest_of(key),
        email=email,
        name=clean_text(name, "name", 150),
        organisation=organisation,
        plant=plant,
        role=role,
        invited_by=actor.person(),
        expires_at=timezone.now() + LIFE,
    )
    if not str(invitation):
        raise InputError(_("Give an address or a name."), field="email")
    if email and User.objects.filter(email__iexact=email, memberships__organisation=organisation):
        message = _("Someone here has this address. Add the role on their page.")
        raise InputError(message, field="email")
    invitation.full_clean()
    path = reverse("setup:join", args=[key])
    if email and outbox.is_on():
        mail_key = f"invitation:{invitation.digest[:16]}"
        invitation.message = outbox.queue_secret(email, mail_key, *_letter(invitation, path), LIFE)
    invitation.save()
    chain.record(actor, "invitation.made", invitation, where, to=str(invitation), role=role)
    return invitation, path


def _letter(invitation: Invitation, path: str) -> tuple[str, str]:
    values = {
        "who": outbox.one_line(str(invitation.invited_by)),
        "role": invitation.get_role_display(),
        "where": outbox.one_line(str(invitation.where)),
        "link": outbox.link(path),
        "days": LIFE.days,
    }
    body = _(
        "%(who)s invites you to InGrade, the lumber quality-control service, in this role: "
        "%(role)s, %(where)s.\n\nChoose a username and a password here:\n%(link)s\n\n"
        "The link works once, and for %(days)d days."
    )
    return _("[InGrade] An invitation from %(where)s") % values, body % values


@transaction.atomic
def withdraw(actor: Actor, invitation: Invitation) -> None:
    actor.require(SET_UP, invitation.organisation)
    if not Invitation.objects.unanswered().filter(pk=invitation.pk).update(ended_at=timezone.now()):
        raise Refused(_("This invitation has been accepted or withdrawn."))
    if invitation.message:
        outbox.withdraw(invitation.message)
    chain.record(actor, "invitation.withdrawn", invitation, invitation.where)


@transaction.atomic
def renew(actor: Actor, old: Invitation) -> tuple[Invitation, str]:
    withdraw(actor, old)
    return invite(actor, old.email, old.name, Role(old.role), old.where)


def invitation_for(key: str) -> Invitation | None:
    """It is void once whoever made it could no longer give the role."""
    found = Invitation.objects.usable().filter(digest=Token.digest_of(key)).first()
    return found if found and Actor(found.invited_by).may(SET_UP, found.organisation) else None


def accept(invitation: Invitation, user: User, password: str) -> User:
    user.username, user.email = user.username.lower(), invitation.email or user.email
    set_password(user, password)
    with transaction.atomic():
        if not Invitation.objects.usable().filter(pk=invitation.pk).update(ended_at=timezone.now()):
            raise Refused(_("This invitation has been used, or has expired."))
        user.full_clean()
        user.save()
        post = add_post(Actor(invitation.invited_by), user, Role(invitation.role), invitation.where)
        details = {"username": user.username, "role": str(post), "invitation": invitation}
        chain.record(Actor(user), "user.created", user, invitation.where, **details)
    return user
