from django.utils.translation import gettext_lazy as _

from ingrade.accounts.actors import Permission
from ingrade.accounts.models import Role

ANSWER = Permission(_("answer an alert"), (Role.PLANT_QC, Role.PLANT_MANAGER))
REVIEW = Permission(_("review this alert"), (Role.INSPECTOR, Role.ENGINEER))
REVIEW_IN_PLANT = Permission(REVIEW.what, (*REVIEW.roles, Role.PLANT_MANAGER))
COMMENT = Permission(_("comment on an alert"), (*REVIEW.roles, *ANSWER.roles))
