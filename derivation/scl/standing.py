from typing import Any

from django.db.models import Exists, OuterRef, QuerySet, Subquery

from derivation.scl.models import CertifiedValues, ProcessChange, Product, Qualification
from ingrade.accounts.models import User


def products_with_standing(user: User) -> QuerySet[Any]:
    """Adds `must_requalify`, and `under_way`: the id of a qualification not yet certified."""
    answered = CertifiedValues.objects.filter(
        product=OuterRef("product"), answers__gte=OuterRef("pk")
    )
    changes = ProcessChange.objects.filter(product=OuterRef("pk"), lowers_properties=True)
    uncertified = Qualification.objects.filter(product=OuterRef("pk"), certification=None)
    return (
        Product.objects.visible_to(user)
        .select_related("plant")
        .annotate(
            must_requalify=Exists(changes.exclude(Exists(answered))),
            under_way=Subquery(uncertified.values("pk")[:1]),
        )
    )
