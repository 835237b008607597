from django.utils.translation import gettext_lazy as _

from ingrade.accounts.actors import Permission
from ingrade.accounts.models import Role

_PLANT = (Role.PLANT_QC, Role.PLANT_MANAGER)
_AGENCY = (Role.INSPECTOR, Role.ENGINEER)

ENTER_TESTS = Permission(_("enter or correct the plant's records"), _PLANT)
MANAGE = Permission(_("decide this for the plant"), (Role.PLANT_MANAGER,))
SPEAK_FOR_AGENCY = Permission(_("decide this for the agency"), _AGENCY)
LIFT_HOLD = Permission(_("lift a hold"), (Role.PLANT_MANAGER, *_AGENCY))
PROPOSE_PLAN = Permission(_("propose a plan"), (Role.PLANT_MANAGER, *_AGENCY))
SET_UP_LINE = Permission(_("set up a line"), (Role.ADMINISTRATOR, Role.PLANT_MANAGER), host=True)
DRAFT_EVALUATION = Permission(_("draft an evaluation"), (Role.PLANT_MANAGER, *_AGENCY))
