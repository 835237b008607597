from django.contrib import admin

from derivation.models import DataSet, Derivation
from ingrade.ui.admin import ReadOnlyAdmin, site


@admin.register(DataSet, site=site)
class DataSetAdmin(ReadOnlyAdmin):
    list_display = ["name", "organisation", "piece_count", "stored_at"]
    search_fields = ["name"]
    fields = [*list_display, "species", "grade", "size", "file_name", "file_digest", "by"]


@admin.register(Derivation, site=site)
class DerivationAdmin(ReadOnlyAdmin):
    list_display = ["name", "organisation", "species", "created_at"]
    search_fields = ["name", "species"]
    fields = [*list_display, "note", "options", "by"]
