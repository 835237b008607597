from datetime import datetime

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema
from ninja.pagination import paginate
from pydantic import StrictBool

from derivation.api.agencies import AGENCY, agency_for
from derivation.logs.actions.species import keep_species
from derivation.logs.models import FIGURES, Species
from derivation.permissions import DERIVE
from ingrade.accounts.api import ApiRequest
from ingrade.accounts.models import Organisation
from ingrade.api.inputs import Id, Input, Number
from ingrade.api.lists import where

router = Router(tags=["log grades"])


class _ClearWoodIn(Input):
    """Means and standard deviations of small clear specimens, green, in psi."""

    name: str
    source: str
    hardwood: StrictBool = False
    bending: Number
    bending_sd: Number
    compression: Number
    compression_sd: Number
    shear: Number
    shear_sd: Number
    bearing: Number = Field(description="Compression across the grain")
    e: Number


class SpeciesIn(_ClearWoodIn):
    agency_id: Id | None = Field(None, description=AGENCY)


class SpeciesCorrectionIn(_ClearWoodIn):
    reason: str


class SpeciesOut(Schema):
    id: int
    agency_id: int = Field(alias="organisation_id")
    name: str
    source: str
    hardwood: bool
    bending: float
    bending_sd: float
    compression: float
    compression_sd: float
    shear: float
    shear_sd: float
    bearing: float
    e: float
    is_current: bool
    supersedes_id: int | None
    reason: str
    by: str = Field(alias="by.username")
    at: datetime


def visible_species(request: ApiRequest) -> QuerySet[Species]:
    return Species.objects.visible_to(request.auth.person()).select_related("by", "correction")


def _keep(
    request: ApiRequest, agency: Organisation, given: _ClearWoodIn, old: Species | None = None
) -> Species:
    figures = {name: float(getattr(given, name)) for name in FIGURES}
    about = given.model_dump(include={"name", "source", "hardwood", "reason"})
    return keep_species(request.auth, agency, figures, supersedes=old, **about)


@router.get("/log-species", response=list[SpeciesOut])
@paginate
def list_log_species(
    request: ApiRequest, name: str | None = None, is_current: bool | None = None
) -> QuerySet[Species]:
    """Every version."""
    return where(visible_species(request), name__iexact=name, correction__isnull=is_current)


@router.post("/log-species", response={201: SpeciesOut})
def add_log_species(request: ApiRequest, given: SpeciesIn) -> Species:
    return _keep(request, agency_for(request, DERIVE, given.agency_id), given)


@router.get("/log-species/{int:id}", response=SpeciesOut)
def get_log_species(request: ApiRequest, id: int) -> Species:
    return get_object_or_404(visible_species(request), pk=id)


@router.post("/log-species/{int:id}/correct", response={201: SpeciesOut})
def correct_log_species(request: ApiRequest, id: int, given: SpeciesCorrectionIn) -> Species:
    """Supersede all of its values. Saved grades keep the version that they used."""
    old = get_log_species(request, id)
    if "hardwood" not in given.model_fields_set:
        given.hardwood = old.hardwood
    return _keep(request, old.organisation, given, old)
