from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation, User
from ingrade.audit import chain


def record_for_user(actor: Actor, action: str, user: User, /, **details: object) -> None:
    """A user belongs to each of their organisations, so each chain gets the event."""
    organisations = Organisation.objects.filter(memberships__user=user).distinct().order_by("pk")
    for organisation in organisations:
        chain.record(actor, action, user, organisation, **details)
