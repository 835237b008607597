"""Nothing seals a line, a program, an alert or a report. Deleting one would hide all its facts."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Exists, OuterRef

from ingrade.audit import seals
from ingrade.facts.models import Fact


def deleted_owners() -> Iterator[str]:
    named = set()
    for model in seals.sealed_models():
        for field in model._meta.local_fields:
            owner: Any = field.related_model
            if owner is None or issubclass(owner, Fact):
                continue
            present = owner._base_manager.filter(pk=OuterRef(field.attname))
            left = model._base_manager.filter(~Exists(present)).order_by()
            for key in left.values_list(field.attname, flat=True).distinct():
                if key is not None and (owner, key) not in named:
                    named.add((owner, key))
                    rows = f"rows of {model._meta.db_table}"
                    yield f"{owner._meta.db_table}, id {key}: deleted, though {rows} belong to it."
