from django.utils.translation import gettext_lazy as _

from ingrade.accounts.actors import Permission
from ingrade.accounts.models import Role

DECIDE = Permission(_("decide for a monitoring program"), (Role.ENGINEER,))
ADD_DATA = Permission(_("add test data to a round"), (Role.ENGINEER, Role.INSPECTOR))
