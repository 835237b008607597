from typing import Any, Literal

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import QuerySet
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, File, Form, Router, UploadedFile
from ninja.pagination import paginate
from pydantic import FiniteFloat

from derivation.actions import data_sets, exclusions
from derivation.api.agencies import AGENCY, agency_for
from derivation.api.outputs import DataSetOut, PieceOut
from derivation.file_rows import sheet_of
from derivation.forms.data_sets import CorrectionForm, DataSetForm
from derivation.models import DataSet, Piece
from derivation.permissions import KEEP_DATA
from ingrade.accounts.api import ApiRequest
from ingrade.api.files import FILE, TABLE_KEYS, TableIn, kept_file
from ingrade.api.forms import typed, valid
from ingrade.api.inputs import Day, Id, ReasonIn
from ingrade.api.lists import where
from ingrade.errors import Refused
from ingrade.facts.files import path_of
from ingrade.imports.api import Ending
from ingrade.imports.exports import table_download
from ingrade.standards.d1990 import Grade, Loading
from ingrade.tables import ReadOptions

router = Router(tags=["data sets"])

_ONE = "/data-sets/{int:id}"
_PIECE = _ONE + "/pieces/{int:number}"


class _DescriptionIn(TableIn):
    name: str = Field("", description="By default the file's")
    species: str = Field("", description="This and the next three stand in where a piece has none")
    grade: Grade | None = None
    size: str = ""
    span: FiniteFloat | None = None
    test_method: str = ""
    loading: Loading = Loading.THIRD_POINT
    meter: Literal["", "two-pin", "four-pin"] = Field("", description="Of uncorrected readings")
    tested_from: Day | None = None
    tested_to: Day | None = None


class DataSetIn(_DescriptionIn):
    agency_id: Id | None = Field(None, description=AGENCY)


class DataSetCorrectionIn(_DescriptionIn):
    reason: str


def _data_sets(request: ApiRequest) -> QuerySet[DataSet]:
    visible = DataSet.objects.visible_to(request.auth.person())
    related = visible.select_related("correction", "void")
    return related.prefetch_related("exclusions__reinstatement").order_by("-pk")


def _span(given: _DescriptionIn) -> dict[str, Any]:
    return {} if given.span is None else {"span": f"{given.span} in"}


@router.get("/data-sets", response=list[DataSetOut])
@paginate
def list_data_sets(
    request: ApiRequest,
    name: str | None = None,
    species: str | None = None,
    is_current: bool | None = None,
) -> QuerySet[DataSet]:
    """Every version of every data set, newest first."""
    found = where(_data_sets(request), name__iexact=name, species__iexact=species)
    if is_current is None:
        return found
    return (found.filter if is_current else found.exclude)(pk__in=DataSet.objects.current())


@router.post("/data-sets", response={201: DataSetOut})
def store_data_set(
    request: ApiRequest, given: Form[DataSetIn], file: File[UploadedFile]
) -> DataSet:
    """A file of in-grade tests, all or nothing."""
    agency = agency_for(request, KEEP_DATA, given.agency_id)
    data = typed(given, "agency_id", *TABLE_KEYS, **_span(given))
    form = valid(DataSetForm(data, {"file": file}, request.auth.person()))
    return form.store(request.auth, agency, given.read_options())


@router.get(_ONE, response=DataSetOut)
def get_data_set(request: ApiRequest, id: int) -> DataSet:
    return get_object_or_404(_data_sets(request), pk=id)


@router.post(f"{_ONE}/correct", response={201: DataSetOut})
def correct_data_set(
    request: ApiRequest,
    id: int,
    given: Form[DataSetCorrectionIn],
    file: File[UploadedFile | None] = None,
) -> DataSet:
    """Supersede it. What is left out, the file too, stays as it was."""
    old, user = get_data_set(request, id), request.auth.person()
    request.auth.require(KEEP_DATA, old)
    upload = file or SimpleUploadedFile(old.file_name, path_of(old.file_digest).read_bytes())
    sent = given.model_dump(include=set(request.POST) - set(TABLE_KEYS))
    blank = CorrectionForm(None, None, user, old)
    data = {field.name: field.value() for field in blank} | typed(sent, **_span(given))
    form = valid(CorrectionForm(data, {"file": upload}, user, old))
    says_how = any(name in request.POST for name in TABLE_KEYS)
    options = given.read_options() if says_how else ReadOptions(**old.read_options)
    return form.store(request.auth, old.organisation, options, supersedes=old, reason=given.reason)


@router.post(f"{_ONE}/void", response=DataSetOut)
def void_data_set(request: ApiRequest, id: int, given: ReasonIn) -> DataSet:
    data_sets.void_data_set(request.auth, get_data_set(request, id), given.reason)
    return get_data_set(request, id)


@router.get(f"{_ONE}/file", **FILE)
def get_data_set_file(request: ApiRequest, id: int) -> FileResponse:
    found = get_data_set(request, id)
    return kept_file(found.file_digest, found.file_name)


@router.get(f"{_ONE}/export", **FILE)
def export_data_set(request: ApiRequest, id: int, format: Ending = "csv") -> HttpResponse:
    found = get_data_set(request, id)
    return table_download(sheet_of(found), found.name, format)


@router.get(f"{_ONE}/pieces", response=list[PieceOut])
@paginate
def list_pieces(
    request: ApiRequest,
    id: int,
    grade: str | None = None,
    size: str | None = None,
    mill: str | None = None,
) -> QuerySet[Piece]:
    """Unadjusted, as the file had them, with the excluded ones."""
    return where(get_data_set(request, id).batch.pieces.all(), grade=grade, size=size, mill=mill)


@router.post(f"{_PIECE}/exclude", response=DataSetOut)
def exclude_piece(request: ApiRequest, id: int, number: int, given: ReasonIn) -> DataSet:
    exclusions.exclude_piece(request.auth, get_data_set(request, id), number, given.reason)
    return get_data_set(request, id)


@router.post(f"{_PIECE}/reinstate", response=DataSetOut)
def reinstate_piece(request: ApiRequest, id: int, number: int, given: ReasonIn) -> DataSet:
    exclusion = get_data_set(request, id).exclusions.in_force().filter(number=number).first()
    if exclusion is None:
        raise Refused(_("This piece is not excluded."))
    exclusions.reinstate_piece(request.auth, exclusion, given.reason)
    return get_data_set(request, id)
