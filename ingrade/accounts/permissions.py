from django.utils.translation import gettext_lazy as _

from ingrade.accounts.actors import Permission
from ingrade.accounts.models import Role

SET_UP = Permission(_("change the set-up"), (Role.ADMINISTRATOR,), host=True)
