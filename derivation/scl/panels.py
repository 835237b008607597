from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from derivation.end_use.sources import source
from derivation.scl.end_use import certified_values
from derivation.scl.permissions import PREPARE
from derivation.scl.standing import products_with_standing
from ingrade.accounts.models import User
from ingrade.standards.end_use import Kind
from ingrade.ui.registry import Context, menu_item, panel
from ingrade.ui.requests import PageRequest


def _prepares(user: User) -> bool:
    """Others reach a product from its line."""
    return any(post.role in PREPARE.roles for post in user.posts)


menu_item(_("SCL"), "scl:index", order=19, shown_to=_prepares)
source("scl", _("SCL products"), Kind.SCL, order=40)(certified_values)


@panel("home", "scl/panel.html", order=9)
def unfinished(request: PageRequest) -> Context | None:
    if not _prepares(request.user):
        return None
    products = products_with_standing(request.user)
    waiting = products.filter(Q(must_requalify=True) | Q(under_way__isnull=False))
    found = list(waiting.order_by("-must_requalify", "name"))
    return {"products": found} if found else None
