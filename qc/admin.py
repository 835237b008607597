from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import User
from ingrade.ui.admin import ReadOnlyAdmin, SetUpAdmin, site
from ingrade.ui.requests import PageRequest
from qc.actions.lines import change_line
from qc.actions.machines import SCHEDULE, save_machine
from qc.forms.lines import LineChangeForm
from qc.forms.machines import MachineForm
from qc.models import Grade, Line, Lot, Machine, Piece, Sample
from qc.permissions import SET_UP_LINE


@admin.register(Grade, site=site)
class GradeAdmin(ReadOnlyAdmin):
    list_display = fields = ["name", "system", "fb", "e", "ft", "fc"]

    def records(self, user: User) -> QuerySet[Grade]:
        return Grade.objects.all()


@admin.register(Machine, site=site)
class MachineAdmin(SetUpAdmin):
    add_page = "qc:new_machine"
    list_display = ["name", "plant"]
    fields = ["plant", *SCHEDULE, "seen"]
    view_on_site = False

    def records(self, user: User) -> QuerySet[Machine]:
        return Machine.objects.filter(plant__in=SET_UP_LINE.plants(user))

    def form_for(self, request: PageRequest, data: Any, record: Machine) -> MachineForm:
        return MachineForm(data, request.user, record)

    def save(self, request: PageRequest, form: Any) -> None:
        save_machine(request.actor, form.instance, seen=form.cleaned_data["seen"])


@admin.register(Line, site=site)
class LineAdmin(SetUpAdmin):
    add_page = "qc:new_line"
    list_display = ["code", "plant", "product"]
    search_fields = ["code"]
    readonly_fields = ["code", "plant", "product"]
    fields = [*readonly_fields, "species", "gauge", "seen"]
    view_on_site = False

    def records(self, user: User) -> QuerySet[Line]:
        return Line.objects.filter(plant__in=SET_UP_LINE.plants(user)).exclude(grade=None)

    def form_for(self, request: PageRequest, data: Any, record: Line) -> LineChangeForm:
        return LineChangeForm(data, instance=record, initial={"seen": record.edition})

    def save(self, request: PageRequest, form: Any) -> None:
        change_line(request.actor, form.instance, seen=form.cleaned_data["seen"])


@admin.register(Sample, site=site)
class SampleAdmin(ReadOnlyAdmin):
    list_display = ["tested_at", "line", "label", "purpose", "mode", "stands"]
    list_select_related = ["line__plant", "correction", "void"]
    search_fields = ["line__code", "label"]
    fields = [*list_display, "values", "lots", "note", "recorded_at", "recorded_by", "reason"]

    def records(self, user: User) -> QuerySet[Sample]:
        return Sample.objects.visible_to(user).published()

    @admin.display(boolean=True, description=_("Not corrected or voided"))
    def stands(self, sample: Sample) -> bool:
        return sample.is_current

    @admin.display(description=_("Pieces, as entered"))
    def values(self, sample: Sample) -> str:
        def shown(piece: Piece) -> str:
            values = [f"{name} {value} {unit}" for name, (value, unit) in piece.entered.items()]
            return ", ".join([*values, *([str(_("broke"))] if piece.broke else [])])

        return "\n".join(f"{piece}: {shown(piece)}" for piece in sample.pieces.all())


@admin.register(Lot, site=site)
class LotAdmin(ReadOnlyAdmin):
    list_display = fields = ["number", "line", "started_at", "ended_at"]
    search_fields = ["number", "line__code"]
    ordering = ["-pk"]
