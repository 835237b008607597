from collections.abc import Iterable
from urllib.parse import urlencode

from django import template
from django.db import models
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from ingrade.audit.chain import name_of

register = template.Library()


@register.simple_tag
def trail_link(*records: models.Model | Iterable[models.Model] | None) -> str:
    """To the events of all of these, such as a sample's versions and its import."""
    groups = ([each] if isinstance(each, models.Model) else each or () for each in records)
    names = dict.fromkeys(name_of(record) for group in groups for record in group)
    query = urlencode({"record": list(names)}, doseq=True)
    return format_html('<a href="{}?{}">{}</a>', reverse("trail:events"), query, _("Audit trail"))
