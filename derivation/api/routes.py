"""Reading data sets, derivations and published values. Figures are in psi and inches."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Router
from ninja.pagination import paginate

from derivation.api.outputs import DataSetOut, DerivationDetail, DerivationOut, PieceOut
from derivation.models import DataSet, Derivation, Piece
from derivation.published import histories
from ingrade.accounts.api import ApiRequest
from ingrade.errors import Refused
from ingrade.tables.names import key
from ingrade.ui.api_errors import ERRORS

router = Router(tags=["design values"])


def _data_sets(request: ApiRequest) -> QuerySet[DataSet]:
    visible = DataSet.objects.visible_to(request.auth.person())
    related = visible.select_related("correction", "void")
    return related.prefetch_related("exclusions__reinstatement").order_by("-pk")


def _derivations(request: ApiRequest) -> QuerySet[Derivation]:
    return Derivation.objects.visible_to(request.auth.person()).with_state().order_by("-pk")


@router.get("/data-sets", response={200: list[DataSetOut], **ERRORS})
@paginate
def list_data_sets(request: ApiRequest) -> QuerySet[DataSet]:
    """Every version of every data set, newest first."""
    return _data_sets(request)


@router.get("/data-sets/{int:id}", response={200: DataSetOut, **ERRORS})
def get_data_set(request: ApiRequest, id: int) -> DataSet:
    return get_object_or_404(_data_sets(request), pk=id)


@router.get("/data-sets/{int:id}/pieces", response={200: list[PieceOut], **ERRORS})
@paginate
def list_pieces(request: ApiRequest, id: int) -> QuerySet[Piece]:
    """Unadjusted, as the file had them, with the excluded ones."""
    return get_object_or_404(_data_sets(request), pk=id).batch.pieces.all()


@router.get("/derivations", response={200: list[DerivationOut], **ERRORS})
@paginate
def list_derivations(request: ApiRequest) -> QuerySet[Derivation]:
    """Newest first."""
    return _derivations(request)


@router.get("/derivations/{int:id}", response={200: DerivationDetail, **ERRORS})
def get_derivation(request: ApiRequest, id: int) -> Derivation:
    return get_object_or_404(_derivations(request), pk=id)


@router.get("/derivations/{int:id}/result", response={200: dict[str, Any], **ERRORS})
def get_result(request: ApiRequest, id: int) -> HttpResponse:
    """Every statistic and step, as stored: the very text whose SHA-256 the report prints."""
    derivation = get_object_or_404(_derivations(request), pk=id)
    if not derivation.is_computed:
        raise Refused("This derivation has no result.")
    return HttpResponse(derivation.result.text, "application/json")


@router.get("/design-values", response={200: list[DerivationDetail], **ERRORS})
@paginate
def list_published(
    request: ApiRequest, species: str | None = None, on: date | None = None
) -> list[Derivation]:
    """For each species, the derivation whose values are in force on a day, by default today."""
    in_force = (history.in_force(on) for history in histories(_derivations(request)))
    return [d for d in in_force if d and (species is None or key(d.species) == key(species))]
