from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.urls import reverse

from ingrade.accounts.models import Membership, Organisation, Plant, User
from ingrade.accounts.permissions import SET_UP
from ingrade.setup.actions.organisations import save_organisation, save_plant
from ingrade.setup.actions.people import administered_users, change_user
from ingrade.setup.forms import OrganisationForm, PersonDetailsForm, PlantForm
from ingrade.ui.admin import ReadOnlyAdmin, SetUpAdmin, site
from ingrade.ui.requests import PageRequest


@admin.register(Organisation, site=site)
class OrganisationAdmin(SetUpAdmin):
    add_page = "setup:index"
    list_display = ["name", "kind"]
    search_fields = ["name"]
    fields = ["name", "kind", "requires_second_step", "seen"]
    readonly_fields = ["kind"]

    def records(self, user: User) -> QuerySet[Organisation]:
        return SET_UP.organisations(user)

    def form_for(self, request: PageRequest, data: Any, record: Organisation) -> OrganisationForm:
        return OrganisationForm(data, instance=record, initial={"seen": record.edition})

    def save(self, request: PageRequest, form: Any) -> None:
        save_organisation(request.actor, form.instance, seen=form.cleaned_data["seen"])


@admin.register(Plant, site=site)
class PlantAdmin(SetUpAdmin):
    add_page = "setup:new_plant"
    list_display = ["name", "organisation", "agency", "time_zone"]
    search_fields = ["name"]
    fields = ["organisation", "name", "agency", "time_zone", "shifts", "seen"]

    def records(self, user: User) -> QuerySet[Plant]:
        return Plant.objects.filter(organisation__in=SET_UP.organisations(user))

    def form_for(self, request: PageRequest, data: Any, record: Plant) -> PlantForm:
        return PlantForm(data, request.user, record)

    def save(self, request: PageRequest, form: Any) -> None:
        typed = form.cleaned_data
        save_plant(request.actor, form.instance, typed["shifts"], seen=typed["seen"])


@admin.register(User, site=site)
class UserAdmin(SetUpAdmin):
    add_page = "setup:invite"
    list_display = ["username", "name", "email", "is_active", "last_login"]
    list_filter = ["is_active"]
    search_fields = ["username", "name", "email"]
    fields = ["username", "name", "email", "is_active", "seen"]
    readonly_fields = ["username"]

    def records(self, user: User) -> QuerySet[User]:
        return administered_users(user)

    def form_for(self, request: PageRequest, data: Any, record: User) -> PersonDetailsForm:
        return PersonDetailsForm(data, instance=record, initial={"seen": record.edition})

    def save(self, request: PageRequest, form: Any) -> None:
        change_user(request.actor, form.instance, seen=form.cleaned_data["seen"])

    def get_view_on_site_url(self, obj: Any = None) -> str | None:
        return reverse("setup:user", args=[obj.pk]) if obj else None


@admin.register(Membership, site=site)
class MembershipAdmin(ReadOnlyAdmin):
    list_display = fields = ["user", "role", "organisation", "plant"]
    list_filter = ["role"]
    list_select_related = ["user", "organisation", "plant"]

    def records(self, user: User) -> QuerySet[Membership]:
        return Membership.objects.filter(organisation__in=SET_UP.organisations(user))

    def get_view_on_site_url(self, obj: Any = None) -> str | None:
        return reverse("setup:user", args=[obj.user_id]) if obj else None
