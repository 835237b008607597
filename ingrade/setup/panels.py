from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Role, User
from ingrade.setup.service import signs
from ingrade.ui.registry import Context, menu_item, panel
from ingrade.ui.requests import PageRequest


def _administers(user: User) -> bool:
    return user.has_role(Role.ADMINISTRATOR)


menu_item(_("Set-up"), "setup:index", order=90, shown_to=_administers)


@panel("home", "setup/panel.html", order=0)
def service(request: PageRequest) -> Context | None:
    return {"signs": signs(request.user)} if _administers(request.user) else None
