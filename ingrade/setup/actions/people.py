from allauth.mfa.models import Authenticator
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.accounts.login import unlock
from ingrade.accounts.models import Membership, Organisation, Plant, Role, User
from ingrade.accounts.models.people import ROLES_IN
from ingrade.accounts.permissions import SET_UP
from ingrade.audit import chain
from ingrade.audit.people import record_for_user
from ingrade.errors import Refused
from ingrade.setup.actions.tokens import revoke_token
from ingrade.standards import InputError


def administered_users(user: User) -> QuerySet[User]:
    posts = Membership.objects.filter(organisation__in=SET_UP.organisations(user))
    return User.objects.filter(pk__in=posts.values("user"))


def create_user(
    actor: Actor, user: User, password: str, role: Role, where: Organisation | Plant
) -> User:
    user.username = user.username.lower()
    set_password(user, password)  # hashing is slow, so it stays outside the transaction
    with transaction.atomic():
        user.full_clean()
        user.save()
        post = add_post(actor, user, role, where)
        chain.record(actor, "user.created", user, where, username=user.username, role=str(post))
    return user


def create_first_administrator(user: User, password: str) -> User:
    used = Refused(_("The first administrator already exists."))
    try:
        with transaction.atomic():
            if User.objects.exists():
                raise used
            # The name is unique, so of two requests at once only one gets past here.
            host = Organisation.objects.create(name="This installation", kind="host")
            return create_user(Actor.system(), user, password, Role.ADMINISTRATOR, host)
    except IntegrityError:
        raise used from None


def require_charge_of(actor: Actor, user: User) -> None:
    # Every one of their organisations, or setting a password would be a way into another's data.
    for post in user.memberships.all():
        if not actor.may(SET_UP, post.organisation):
            raise Refused(_("This user also works elsewhere. Ask the host's administrator."))


def change_user(actor: Actor, user: User, password: str = "", *, seen: int) -> None:
    require_charge_of(actor, user)
    if user == actor.user and not user.is_active:
        raise InputError(_("You can't switch off your own account."), field="is_active")
    if password:
        set_password(user, password)
    with transaction.atomic():
        user.claim(seen)
        was = User.objects.get(pk=user.pk)
        # On switching on too, for a login that got past its code while the account was off.
        user.login_series = was.login_series + (user.is_active != was.is_active)
        user.full_clean()
        user.save()
        if not user.is_active:
            for token in user.tokens.filter(revoked_at=None):
                revoke_token(actor, token)
        details = {"name": user.name, "email": user.email, "active": user.is_active}
        record_for_user(actor, "user.changed", user, new_password=bool(password), **details)
    if password:
        unlock(user)


@transaction.atomic
def reset_second_step(actor: Actor, user: User) -> None:
    """For a lost device. Whoever has it may also be logged in on it."""
    require_charge_of(actor, user)
    if user == actor.user:
        raise Refused(_("Another administrator must reset your own two-step login."))
    if not Authenticator.objects.filter(user=user).delete()[0]:
        raise Refused(_("%s has no two-step login.") % user.username)
    user.end_logins()
    record_for_user(actor, "user.second_step_reset", user)


def change_address(actor: Actor, email: str, password: str) -> None:
    """It takes the password, since whoever gets the mail can set a new one."""
    user = actor.person()
    if not user.check_password(password):
        raise InputError(_("This is not your password."), field="password")
    with transaction.atomic():
        User.objects.filter(pk=user.pk).update(email=email, edition=F("edition") + 1)
        record_for_user(actor, "user.changed", user, email=email)


@transaction.atomic
def choose_units(actor: Actor, units: str) -> None:
    user = actor.person()
    user.units = User.Units(units)
    user.save(update_fields=["units"])
    record_for_user(actor, "user.units_chosen", user, units=units)


@transaction.atomic
def grant_role(actor: Actor, user: User, role: Role, where: Organisation | Plant) -> None:
    post = add_post(actor, user, role, where)
    chain.record(actor, "role.granted", user, where, role=str(post))


@transaction.atomic
def remove_role(actor: Actor, post: Membership) -> None:
    actor.require(SET_UP, post.organisation)
    user = User.objects.select_for_update(no_key=True).get(pk=post.user_id)
    if user == actor.user and post.role == Role.ADMINISTRATOR:
        raise Refused(_("Another administrator must remove your own administrator's role."))
    if user.memberships.count() == 1:
        raise Refused(_("This is the user's only role. Switch the account off instead."))
    post.delete()
    chain.record(actor, "role.removed", user, post.plant or post.organisation, role=str(post))


def set_password(user: User, password: str) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise InputError(" ".join(error.messages), field="password") from None
    user.set_password(password)


def check_post(
    actor: Actor, role: Role, where: Organisation | Plant
) -> tuple[Organisation, Plant | None]:
    plant = where if isinstance(where, Plant) else None
    organisation = where.organisation if isinstance(where, Plant) else where
    actor.require(SET_UP, organisation)
    if role not in ROLES_IN[organisation.kind]:
        roles = ", ".join(str(role.label) for role in ROLES_IN[organisation.kind])
        message = _("%(where)s has these roles: %(roles)s.") % {"where": where, "roles": roles}
        raise InputError(message, field="role")
    if plant and role == Role.ADMINISTRATOR:
        raise InputError(_("An administrator serves the whole company."), field="where")
    return organisation, plant


def add_post(actor: Actor, user: User, role: Role, where: Organisation | Plant) -> Membership:
    organisation, plant = check_post(actor, role, where)
    post, is_new = user.memberships.get_or_create(organisation=organisation, plant=plant, role=role)
    if not is_new:
        raise InputError(_("The user already has this role."), field="role")
    return post
