from django.utils.translation import gettext_lazy as _

from ingrade.accounts.actors import Permission
from ingrade.accounts.models import Role

KEEP_DATA = Permission(_("store or correct a data set"), (Role.ENGINEER, Role.INSPECTOR))
DERIVE = Permission(_("derive design values"), (Role.ENGINEER,))
APPROVE = Permission(_("approve design values"), (Role.ENGINEER,))
