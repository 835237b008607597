from django.utils.translation import gettext_lazy as _

from ingrade.ui.registry import menu_item

menu_item(_("Reports"), "reports:index", order=35)
