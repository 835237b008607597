from django import template
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ingrade.desk.rows import TABS

register = template.Library()


@register.simple_tag
def desk_tabs() -> list[tuple[StrOrPromise, str, bool]]:
    """A label, a route, and whether the page takes the dashboard's filter."""
    own = [(_("Lines and programs"), "desk:dashboard", True), (_("Plants"), "desk:plants", True)]
    return [*own, *((label, route, False) for label, route in TABS)]
