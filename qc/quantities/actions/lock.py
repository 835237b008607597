from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.utils.translation import gettext as _

from ingrade.errors import Refused
from qc.quantities.models import Quantity


@contextmanager
def writing(quantity: Quantity) -> Iterator[int]:
    """A transaction that holds the quantity's row. It gives the revision before this write."""
    with transaction.atomic():
        fresh = Quantity.objects.select_for_update(no_key=True).get(pk=quantity.pk)
        if (fresh.unit, fresh.is_counted) != (quantity.unit, quantity.is_counted):
            raise Refused(_("The quantity's unit or chart changed meanwhile. Nothing was stored."))
        Quantity.objects.filter(pk=fresh.pk).update(revision=fresh.revision + 1)
        yield fresh.revision
