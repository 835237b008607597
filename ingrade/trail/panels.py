from django.utils.translation import gettext_lazy as _

from ingrade.ui.registry import menu_item

menu_item(_("Audit"), "trail:events", order=80, shown_to=lambda user: bool(user.posts))
