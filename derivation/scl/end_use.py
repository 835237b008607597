"""Certified values, for the page of end use."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from derivation.end_use.sources import Offer
from derivation.scl.models import Product
from ingrade.accounts.models import User
from ingrade.standards.end_use import certified_scl


def certified_values(user: User) -> Iterator[Offer]:
    for product in Product.objects.visible_to(user).select_related("plant"):
        if not (held := product.values_at()):
            continue
        caution = ""
        if change := product.open_change():
            message = _("The process changed on %s. These values don't cover what is made since.")
            caution = message % change.changed_on.isoformat()
        for way, words in (("edge", _("edgewise")), ("flat", _("flatwise"))):
            if values := certified_scl(held.values.values(), flatwise=way == "flat"):
                name = f"{product} · {product.plant} · {words}"
                yield Offer(
                    f"{product.pk}:{way}", name, values, product.get_absolute_url(), caution
                )
