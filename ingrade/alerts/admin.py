from django.contrib import admin

from ingrade.alerts.models import Alert
from ingrade.ui.admin import ReadOnlyAdmin, site


@admin.register(Alert, site=site)
class AlertAdmin(ReadOnlyAdmin):
    list_display = ["title", "plant", "severity", "stage", "raised_at", "closed_at"]
    list_filter = ["area", "severity", "stage"]
    list_select_related = ["plant"]
    search_fields = ["title"]
    fields = [*list_display, "summary"]
