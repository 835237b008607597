"""Who may be sent a report."""

from collections.abc import Iterable

from django.db.models import Q
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Subject, owner_of
from ingrade.accounts.models import Membership, User
from ingrade.standards import InputError


def readers_of(owner: Subject) -> list[User]:
    organisation, plant = owner_of(owner)
    theirs = Q(organisation=organisation) | Q(organisation=plant.agency_id if plant else None)
    posts = Membership.objects.filter(theirs, user__is_active=True).select_related("user")
    return list(dict.fromkeys(post.user for post in posts if post.covers(organisation, plant)))


def named_readers(owner: Subject, names: Iterable[str]) -> list[User]:
    """The refusal is the same for a stranger as for nobody, so that it gives no name away."""
    readers = {user.username: user for user in readers_of(owner)}
    for name in (names := list(dict.fromkeys(names))):
        if name not in readers:
            message = _("Nobody called “%s” may see this report.") % name[:150]
            raise InputError(message, field="recipients")
    return [readers[name] for name in names]
