"""Who acts, and what their roles allow."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Self

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from ingrade.accounts.models import InPlant, Organisation, Owned, Plant, Role, Token, User
from ingrade.accounts.models.scope import plants_of

Subject = Owned | InPlant | Plant | Organisation


def owner_of(subject: Subject) -> tuple[int, Plant | None]:
    """The owning organisation's id, and the plant."""
    if isinstance(subject, Organisation):
        return subject.pk, None
    return subject.organisation_id, subject if isinstance(subject, Plant) else subject.plant


@dataclass(frozen=True)
class Permission:
    """`what` finishes the sentence "Only an inspector may ...". The host only sets things up."""

    what: StrOrPromise
    roles: tuple[Role, ...]
    host: bool = False

    def refusal(self) -> PermissionDenied:
        roles = ", ".join(str(role.label) for role in self.roles)
        message = _("Your role may not %(what)s. These may: %(roles)s.")
        return PermissionDenied(message % {"what": self.what, "roles": roles})

    def plants(self, user: User) -> QuerySet[Plant]:
        if self.host and user.is_host:
            return Plant.objects.all()
        return plants_of(post for post in user.posts if post.role in self.roles)

    def organisations(self, user: User) -> QuerySet[Organisation]:
        if self.host and user.is_host:
            return Organisation.objects.all()
        posts = [post for post in user.posts if post.role in self.roles and not post.plant_id]
        return Organisation.objects.filter(pk__in=[post.organisation_id for post in posts])


@dataclass(frozen=True)
class Actor:
    """A user, a user's token, or the system: a job, or a command run on the server."""

    user: User | None
    token: Token | None = None
    # Called in the transaction that makes an action take effect. The API keeps its receipts so.
    on_write: Callable[[], None] = field(default=lambda: None, compare=False, repr=False)

    @classmethod
    def system(cls) -> Self:
        return cls(None)

    def __str__(self) -> str:
        if self.user is None:
            return "system"
        return f"user:{self.user.username}" + (f" token:{self.token.pk}" if self.token else "")

    @property
    def only_line(self) -> str:
        """The code of the line that the token is limited to, if it is."""
        return self.token.line if self.token else ""

    def may(self, permission: Permission, subject: Subject) -> bool:
        if self.user is None or (permission.host and self.user.is_host):
            return True
        owner = owner_of(subject)
        return any(p.role in permission.roles and p.covers(*owner) for p in self.user.posts)

    def require(self, permission: Permission, subject: Subject) -> None:
        if not self.may(permission, subject):
            raise permission.refusal()

    def require_role(self, permission: Permission) -> None:
        """Anywhere. For a new record, before it is known whose it will be."""
        if not self.person().has_role(*permission.roles):
            raise permission.refusal()

    def person(self) -> User:
        """For decisions, which the system never makes."""
        if self.user is None:
            raise PermissionDenied(_("Only a person may make this decision."))
        return self.user
