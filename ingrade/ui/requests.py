from django.http import HttpRequest
from django_htmx.middleware import HtmxDetails

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import User


class PageRequest(HttpRequest):
    """A request past the login, for type checking."""

    user: User
    actor: Actor
    htmx: HtmxDetails
