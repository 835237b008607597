from django.utils.translation import gettext_lazy as _

from ingrade.accounts.actors import Permission
from ingrade.accounts.models import Role

_AGENCY = (Role.INSPECTOR, Role.ENGINEER)

PREPARE = Permission(_("set up or qualify a product"), (Role.PLANT_MANAGER, *_AGENCY))
CERTIFY = Permission(_("certify a product's values"), _AGENCY)
