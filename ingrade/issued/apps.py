from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class IssuedConfig(AppConfig):
    name = "ingrade.issued"

    def ready(self) -> None:
        autodiscover_modules("reports")
