from django.apps import AppConfig


class SclConfig(AppConfig):
    name = "qc.scl"
    label = "scl_qc"

    def ready(self) -> None:
        from derivation.scl.changes import on_change
        from qc.scl.actions.lines import follow_product

        on_change(follow_product)
