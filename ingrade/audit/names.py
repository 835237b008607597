"""From the names in events, such as `qc.line:3`, back to the records."""

from collections import defaultdict
from collections.abc import Iterable

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import models

from ingrade.audit.chain import name_of


def records_named(names: Iterable[str]) -> dict[str, models.Model]:
    """Whoever may see them or not. A name that fits no record is left out."""
    keys = defaultdict(set)
    for name in names:
        label, _, key = name.partition(":")
        keys[label].add(key)
    found: dict[str, models.Model] = {}
    for label, own in keys.items():
        try:
            records = apps.get_model(label)._base_manager.select_related().filter(pk__in=own)
            found |= {name_of(record): record for record in records}
        except (LookupError, OverflowError, ValidationError, ValueError):
            continue
    return found


def kind_of(name: str) -> str:
    try:
        return str(apps.get_model(name.partition(":")[0])._meta.verbose_name)
    except (LookupError, ValueError):
        return name
