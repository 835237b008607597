from dataclasses import asdict
from typing import Any

from django.apps import AppConfig
from django.db import connections
from django.db.models.signals import post_migrate

from ingrade.standards.msr import GRADES


class QcConfig(AppConfig):
    name = "qc"

    def ready(self) -> None:
        post_migrate.connect(_add_handbook_grades, sender=self)


def _add_handbook_grades(using: str, **kwargs: Any) -> None:
    from qc.models import Grade

    if Grade._meta.db_table in connections[using].introspection.table_names():
        present = set(Grade.objects.using(using).values_list("name", flat=True))
        missing = [Grade(**asdict(g), built_in=True) for g in GRADES if g.name not in present]
        Grade.objects.using(using).bulk_create(missing, ignore_conflicts=True)
