from importlib import import_module

from django.apps import AppConfig


class SetUpConfig(AppConfig):
    name = "ingrade.setup"

    def ready(self) -> None:
        import_module("ingrade.setup.login_events")
