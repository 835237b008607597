from django.apps import AppConfig
from django.db.models.signals import post_save


class AuditConfig(AppConfig):
    name = "ingrade.audit"

    def ready(self) -> None:
        from ingrade.audit import seals

        for model in seals.sealed_models():
            if not model.part_of:
                post_save.connect(seals.include_saved, sender=model)
