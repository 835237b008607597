from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from derivation.scl import changes
from derivation.scl.models import ProcessChange, Product
from derivation.scl.permissions import PREPARE
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Plant
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.standards.d5456 import ProductType
from ingrade.text import clean_text


def lock(product: Product) -> None:
    """Until the transaction ends, nobody else writes to the product or its qualifications."""
    Product.objects.select_for_update(no_key=True).get(pk=product.pk)


def require_past(plant: Plant, day: date | None, field: str) -> None:
    if day and day > plant.day_of(timezone.now()):
        raise InputError(_("This date is in the future."), field=field)


@transaction.atomic
def create_product(
    actor: Actor, plant: Plant, *, name: str, kind: str, new_since: date | None = None
) -> Product:
    actor.require(PREPARE, plant)
    name = clean_text(name, "name", 120, required=True)
    if kind not in list(ProductType):
        raise InputError(_("The type must be LVL, PSL, LSL, OSL or LVB."), field="kind")
    require_past(plant, new_since, "new_since")  # or it would put the first evaluation off
    Plant.objects.select_for_update(no_key=True).get(pk=plant.pk)
    if Product.objects.filter(plant=plant, name__iexact=name).exists():
        raise InputError(_("The plant has a product of that name."), field="name")
    details = {"name": name, "kind": str(kind), "new_since": new_since}
    product = Product.objects.create(organisation=plant.organisation, plant=plant, **details)
    chain.record(actor, "product.created", product, product, **details)
    return product


@transaction.atomic
def report_process_change(
    actor: Actor, product: Product, *, changed_on: date, description: str, lowers_properties: bool
) -> ProcessChange:
    """One that lowers the mechanical properties calls for a new qualification (6.1)."""
    actor.require(PREPARE, product)
    require_past(product.plant, changed_on, "changed_on")
    details = {
        "changed_on": changed_on,
        "description": clean_text(description, "description", 4000, required=True),
        "lowers_properties": lowers_properties,
    }
    lock(product)
    if product.process_changes.filter(**details).exists():
        raise Refused(_("This change is already recorded."))
    change = product.process_changes.create(by=actor.person(), **details)
    changes.announce(actor, change)
    chain.record(actor, "product.process_changed", change, product, **details)
    return change
