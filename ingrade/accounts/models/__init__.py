from ingrade.accounts.models.editable import Editable
from ingrade.accounts.models.organisations import Organisation, Plant, Shift
from ingrade.accounts.models.people import Membership, Role, Token, User
from ingrade.accounts.models.scope import InPlant, Owned, ScopedQuerySet, plants_of

__all__ = [
    "Editable",
    "InPlant",
    "Membership",
    "Organisation",
    "Owned",
    "Plant",
    "Role",
    "ScopedQuerySet",
    "Shift",
    "Token",
    "User",
    "plants_of",
]
