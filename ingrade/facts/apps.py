from typing import Any

from django.apps import AppConfig
from django.db import connections
from django.db.models.signals import post_migrate, pre_migrate


class FactsConfig(AppConfig):
    name = "ingrade.facts"

    def ready(self) -> None:
        pre_migrate.connect(_before_migrating, sender=self)
        post_migrate.connect(_after_migrating, sender=self)


def _before_migrating(using: str, plan: list[Any], **kwargs: Any) -> None:
    from ingrade.facts import guards

    if plan:
        guards.lift(connections[using])


def _after_migrating(using: str, **kwargs: Any) -> None:
    from ingrade.facts import guards

    guards.install(connections[using])
