from django.utils.translation import gettext_lazy as _

from ingrade.accounts.actors import Permission
from ingrade.accounts.models import Role

_AGENCY = (Role.INSPECTOR, Role.ENGINEER)

SCHEDULE = Permission(_("schedule a report"), (Role.PLANT_MANAGER, *_AGENCY, Role.ADMINISTRATOR))
REQUEST = Permission(_("issue a report"), (Role.PLANT_QC, *SCHEDULE.roles))
SIGN = {
    "plant": Permission(_("sign for the plant"), (Role.PLANT_MANAGER,)),
    "agency": Permission(_("sign for the agency"), _AGENCY),
}
