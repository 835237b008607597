from django import template

from ingrade.accounts.actors import Actor, Subject
from ingrade.accounts.models import User
from ingrade.issued.permissions import REQUEST

register = template.Library()


@register.filter
def may_issue(user: User, owner: Subject) -> bool:
    return Actor(user).may(REQUEST, owner)
