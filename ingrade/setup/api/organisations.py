from typing import Annotated, Literal

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema
from ninja.pagination import paginate
from pydantic import StrictBool

from ingrade.accounts.api import ApiRequest
from ingrade.accounts.models import Organisation, Plant, Shift, User, plants_of
from ingrade.accounts.permissions import SET_UP
from ingrade.api.forms import changed, typed, valid
from ingrade.api.inputs import ChangeIn, Id, Input
from ingrade.api.lists import where
from ingrade.setup.actions.organisations import save_organisation, save_plant
from ingrade.setup.forms import OrganisationForm, PlantForm

router = Router(tags=["set-up"])

_Clock = Annotated[str, Field(pattern=r"^[0-2][0-9]:[0-5][0-9]$", examples=["06:00"])]


class OrganisationIn(Input):
    name: str
    kind: Literal["agency", "company"]
    requires_second_step: StrictBool = False


class OrganisationChangeIn(ChangeIn):
    name: str = ""
    requires_second_step: StrictBool = False


class OrganisationOut(Schema):
    id: int
    name: str
    kind: Literal["agency", "company", "host"]
    requires_second_step: bool = Field(description="Its users must log in with a code too")
    edition: int


class ShiftIn(Input):
    name: str = Field(min_length=1, max_length=40)
    starts: _Clock
    ends: _Clock


class PlantIn(Input):
    organisation_id: Id = Field(description="Its company")
    agency_id: Id
    name: str
    time_zone: str = Field(examples=["America/Vancouver"])
    shifts: list[ShiftIn]


class PlantChangeIn(ChangeIn):
    agency_id: Id | None = Field(None, description="Only the host's administrator may change it")
    name: str = ""
    time_zone: str = ""
    shifts: list[ShiftIn] = []


class ShiftOut(Schema):
    name: str
    starts: str
    ends: str

    @staticmethod
    def resolve_starts(shift: Shift) -> str:
        return f"{shift.starts:%H:%M}"

    @staticmethod
    def resolve_ends(shift: Shift) -> str:
        return f"{shift.ends:%H:%M}"


class PlantOut(Schema):
    id: int
    name: str
    organisation_id: int
    agency_id: int
    time_zone: str
    shifts: list[ShiftOut]
    edition: int


def known_plants(user: User) -> QuerySet[Plant]:
    """The host sees no plant's results, but sets every plant up."""
    return Plant.objects.filter(Q(pk__in=plants_of(user.posts)) | Q(pk__in=SET_UP.plants(user)))


def known_organisations(user: User) -> QuerySet[Organisation]:
    plants, administered = known_plants(user), SET_UP.organisations(user)
    known = Q(pk__in=[post.organisation_id for post in user.posts]) | Q(pk__in=administered)
    known |= Q(pk__in=plants.values("organisation")) | Q(pk__in=plants.values("agency"))
    if administered.filter(kind=Organisation.Kind.COMPANY).exists():
        known |= Q(kind=Organisation.Kind.AGENCY)  # to choose one for a new plant
    return Organisation.objects.filter(known)


@router.get("/organisations", response=list[OrganisationOut])
@paginate
def list_organisations(
    request: ApiRequest, kind: Literal["agency", "company", "host"] | None = None
) -> QuerySet[Organisation]:
    return where(known_organisations(request.auth.person()), kind=kind)


@router.post("/organisations", response={201: OrganisationOut})
def add_organisation(request: ApiRequest, given: OrganisationIn) -> Organisation:
    request.auth.require_role(SET_UP)
    form = OrganisationForm(typed(given, "kind", edition=0), instance=Organisation(kind=given.kind))
    return save_organisation(request.auth, valid(form).instance)


@router.get("/organisations/{int:id}", response=OrganisationOut)
def get_organisation(request: ApiRequest, id: int) -> Organisation:
    return get_object_or_404(known_organisations(request.auth.person()), pk=id)


@router.patch("/organisations/{int:id}", response=OrganisationOut)
def change_organisation(request: ApiRequest, id: int, given: OrganisationChangeIn) -> Organisation:
    found = get_organisation(request, id)
    form = OrganisationForm(changed(OrganisationForm(instance=found), given), instance=found)
    return save_organisation(request.auth, valid(form).instance, seen=given.edition)


@router.get("/plants", response=list[PlantOut])
@paginate
def list_plants(
    request: ApiRequest, organisation_id: Id | None = None, agency_id: Id | None = None
) -> QuerySet[Plant]:
    plants = known_plants(request.auth.person()).prefetch_related("shifts").order_by("name", "pk")
    return where(plants, organisation=organisation_id, agency=agency_id)


def _lines(shifts: list[ShiftIn]) -> str:
    return "\n".join(f"{' '.join(each.name.split())} {each.starts}-{each.ends}" for each in shifts)


def _save(request: ApiRequest, form: PlantForm) -> Plant:
    values = valid(form).cleaned_data
    return save_plant(request.auth, form.instance, values["shifts"], seen=values["seen"])


@router.post("/plants", response={201: PlantOut})
def add_plant(request: ApiRequest, given: PlantIn) -> Plant:
    request.auth.require_role(SET_UP)
    data = typed(given, shifts=_lines(given.shifts), edition=0)
    return _save(request, PlantForm(data, request.auth.person(), None))


@router.get("/plants/{int:id}", response=PlantOut)
def get_plant(request: ApiRequest, id: int) -> Plant:
    return get_object_or_404(known_plants(request.auth.person()), pk=id)


@router.patch("/plants/{int:id}", response=PlantOut)
def change_plant(request: ApiRequest, id: int, given: PlantChangeIn) -> Plant:
    plant, user = get_plant(request, id), request.auth.person()
    request.auth.require(SET_UP, plant.organisation)
    shifts = {"shifts": _lines(given.shifts)} if "shifts" in given.model_fields_set else {}
    form = PlantForm(changed(PlantForm(None, user, plant), given, **shifts), user, plant)
    form.fields["agency"].disabled = False  # so that the action refuses it, and says why
    return _save(request, form)
