"""Reading data sets, derivations and published values. Figures are in psi and inches."""

from datetime import date, datetime
from typing import Any, Literal

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from derivation.claims import every_claim
from derivation.diagnostics import Check, checks_of
from derivation.models import DataSet, Derivation, Piece
from derivation.outdated import changes_since
from derivation.published import histories
from ingrade.accounts.api import ApiRequest
from ingrade.errors import Refused
from ingrade.tables.names import key
from ingrade.ui.api_errors import ERRORS

router = Router(tags=["design values"])


class DataSetOut(Schema):
    id: int
    name: str
    species: str
    grade: str
    size: str
    span: float | None
    test_method: str
    loading: str
    meter: str
    tested_from: date | None
    tested_to: date | None
    stored_at: datetime
    piece_count: int
    properties: list[str]
    file_name: str
    file_digest: str
    supersedes_id: int | None
    is_current: bool
    excluded: list[int] = Field(description="The numbers of the pieces that are left out")

    @staticmethod
    def resolve_excluded(data_set: DataSet) -> list[int]:
        choices = data_set.exclusions.all()
        return sorted(choice.number for choice in choices if not hasattr(choice, "reinstatement"))


class PieceOut(Schema):
    number: int
    row: int
    piece: str
    species: str
    grade: str
    size: str
    mill: str
    region: str
    lot: str
    failure_code: str
    pith: str
    note: str
    broke: bool | None
    entered: dict[str, tuple[str, str]] = Field(description="Each value and its unit, as entered")


class CheckOut(Schema):
    name: str
    clause: str
    outcome: Literal["passed", "failed", "overridden", "not_run"]
    detail: str
    overridden_by: str | None = Field(None, alias="override.by.username")
    reason: str | None = Field(None, alias="override.reason")


class DerivationOut(Schema):
    id: int
    name: str
    species: str
    state: Derivation.State
    created_at: datetime
    effective_on: date | None = Field(None, alias="publication.effective_on")


class DerivationDetail(DerivationOut):
    data_sets: list[int]
    options: dict[str, Any]
    version: str | None = Field(None, alias="result.version")
    error: str | None
    data_changed: bool
    by_size: dict[str, dict[str, dict[str, int]]] = Field(
        description="The design values that may be claimed, by grade, size and fb, ft, fc or e"
    )
    characteristic: dict[str, dict[str, float]]
    checks: list[CheckOut]

    @staticmethod
    def resolve_data_sets(derivation: Derivation) -> list[int]:
        return [source.data_set_id for source in derivation.sources.all()]

    @staticmethod
    def resolve_error(derivation: Derivation) -> str | None:
        return (derivation.result.error or None) if hasattr(derivation, "result") else None

    @staticmethod
    def resolve_data_changed(derivation: Derivation) -> bool:
        return bool(changes_since(derivation))

    @staticmethod
    def resolve_by_size(derivation: Derivation) -> dict[str, dict[str, dict[str, int]]]:
        grades: dict[str, dict[str, dict[str, int]]] = {}
        for claim in every_claim(derivation.result.found) if derivation.is_computed else ():
            values = {name: found.value for name, found in claim.values.items()}
            grades.setdefault(claim.grade, {})[claim.size] = values
        return grades

    @staticmethod
    def resolve_checks(derivation: Derivation) -> list[Check]:
        return checks_of(derivation) if derivation.is_computed else []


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
