from django.contrib import admin

from ingrade.ui.admin import ReadOnlyAdmin, site
from monitoring.models import Entry, Program


@admin.register(Program, site=site)
class ProgramAdmin(ReadOnlyAdmin):
    list_display = ["species", "organisation"]
    fields = [*list_display, "cells", "objectives", "sampling_plan", "test_methods"]


@admin.register(Entry, site=site)
class EntryAdmin(ReadOnlyAdmin):
    list_display = ["on", "program", "number", "kind", "clause"]
    fields = [*list_display, "by", "recorded_at", "note"]
