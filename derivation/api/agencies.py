from django.utils.translation import gettext as _

from ingrade.accounts.actors import Permission
from ingrade.accounts.api import ApiRequest
from ingrade.accounts.models import Organisation
from ingrade.api.lists import where
from ingrade.standards import InputError

AGENCY = "Needed only by someone who works for several"


def agency_for(request: ApiRequest, permission: Permission, id: int | None) -> Organisation:
    request.auth.require_role(permission)
    found = list(where(permission.organisations(request.auth.person()), pk=id))
    if len(found) != 1:
        raise InputError(_("Give one of the agencies that you work for."), field="agency_id")
    return found[0]
