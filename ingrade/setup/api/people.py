from datetime import datetime
from typing import Any

from django.db.models import Prefetch, Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, Router, Schema
from ninja.pagination import paginate
from pydantic import StrictBool

from ingrade.accounts.api import ApiRequest
from ingrade.accounts.models import Membership, Organisation, Plant, Role, Token, User
from ingrade.accounts.permissions import SET_UP
from ingrade.api.forms import changed, renamed, typed, valid
from ingrade.api.inputs import ChangeIn, Id, Input
from ingrade.api.lists import opposite, where
from ingrade.api.marks import about_line, its_own
from ingrade.setup.actions import people, tokens
from ingrade.setup.forms import PersonDetailsForm, PersonForm
from ingrade.standards import InputError

router = Router(tags=["users"])


class MembershipIn(Input):
    role: Role
    organisation_id: Id
    plant_id: Id | None = Field(None, description="Left out: all of the organisation's plants")


class UserIn(MembershipIn):
    username: str
    password: str
    name: str = ""
    email: str = ""


class UserChangeIn(ChangeIn):
    name: str = ""
    email: str = ""
    is_active: StrictBool = Field(True, description="False ends the user's logins and tokens")
    password: str = Field("", max_length=200)


class MembershipOut(Schema):
    id: int
    role: Role
    organisation_id: int
    plant_id: int | None


class UserOut(Schema):
    id: int
    username: str
    name: str
    email: str
    is_active: bool
    memberships: list[MembershipOut]
    edition: int


class TokenOut(Schema):
    id: int
    name: str
    user_id: int
    line: str | None = Field(description="The one line that it may reach")
    read_only: bool
    created_at: datetime
    revoked_at: datetime | None

    @staticmethod
    def resolve_line(token: Token) -> str | None:
        return token.line or None


class MeOut(Schema):
    user: UserOut
    token: TokenOut


@router.get("/me", response=MeOut)
@about_line(its_own)
def get_me(request: ApiRequest) -> Any:
    """Whose token this is, and its limits."""
    return request.auth


def _users(request: ApiRequest) -> QuerySet[User]:
    return people.administered_users(request.auth.person()).prefetch_related(
        Prefetch("memberships", _memberships(request))
    )


def _memberships(request: ApiRequest) -> QuerySet[Membership]:
    return Membership.objects.filter(organisation__in=SET_UP.organisations(request.auth.person()))


def _place(request: ApiRequest, given: MembershipIn) -> Organisation | Plant:
    organisations = SET_UP.organisations(request.auth.person())
    organisation = organisations.filter(pk=given.organisation_id).first()
    if organisation is None:
        raise InputError(_("Choose an organisation that you set up."), field="organisation")
    if given.plant_id is None:
        return organisation
    if plant := organisation.plants.filter(pk=given.plant_id).first():
        return plant
    raise InputError(_("Choose one of this company's plants."), field="plant")


@router.get("/users", response=list[UserOut])
@paginate
def list_users(
    request: ApiRequest,
    username: str | None = None,
    organisation_id: Id | None = None,
    role: Role | None = None,
    is_active: bool | None = None,
) -> QuerySet[User]:
    """Those whom you administer."""
    request.auth.require_role(SET_UP)
    posts = where(_memberships(request), organisation=organisation_id, role=role)
    users = _users(request).filter(pk__in=posts.values("user"))
    return where(users, username__iexact=username, is_active=is_active)


@router.post("/users", response={201: UserOut})
def add_user(request: ApiRequest, given: UserIn) -> User:
    request.auth.require_role(SET_UP)
    person = valid(PersonForm(typed(given, *MembershipIn.model_fields))).person()
    with renamed({"where": "plant"}):
        return people.create_user(request.auth, *person, given.role, _place(request, given))


@router.get("/users/{int:id}", response=UserOut)
def get_user(request: ApiRequest, id: int) -> User:
    return get_object_or_404(_users(request), pk=id)


@router.patch("/users/{int:id}", response=UserOut)
def change_user(request: ApiRequest, id: int, given: UserChangeIn) -> User:
    user = get_user(request, id)
    data = changed(PersonDetailsForm(instance=user), given, "password")
    valid(PersonDetailsForm(data, instance=user))
    people.change_user(request.auth, user, given.password, seen=given.edition)
    return user


@router.post("/users/{int:id}/memberships", response={201: UserOut})
def grant_role(request: ApiRequest, id: int, given: MembershipIn) -> User:
    with renamed({"where": "plant"}):
        people.grant_role(request.auth, get_user(request, id), given.role, _place(request, given))
    return get_user(request, id)


@router.delete("/users/{int:id}/memberships/{int:membership}", response={204: None})
def remove_role(request: ApiRequest, id: int, membership: int) -> None:
    people.remove_role(
        request.auth, get_object_or_404(_memberships(request), user=id, pk=membership)
    )


def _tokens(request: ApiRequest) -> QuerySet[Token]:
    user = request.auth.person()
    return Token.objects.filter(Q(user=user) | Q(user__in=people.administered_users(user)))


@router.get("/tokens", response=list[TokenOut])
@paginate
def list_tokens(
    request: ApiRequest, user_id: Id | None = None, revoked: bool | None = None
) -> QuerySet[Token]:
    """Yours, and those of the users whom you administer. No token can make another."""
    found = _tokens(request).order_by("pk")
    return where(found, user=user_id, revoked_at__isnull=opposite(revoked))


@router.delete("/tokens/{int:id}", response={204: None})
def revoke_token(request: ApiRequest, id: int) -> None:
    tokens.revoke_token(request.auth, get_object_or_404(_tokens(request), pk=id))
