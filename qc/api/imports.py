from typing import Any, Literal

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import File, Form, Router, UploadedFile

from ingrade.accounts.api import ApiRequest
from ingrade.imports.api import FILE, Ending, ImportIn, ImportOut, begin
from ingrade.imports.exports import table_download
from ingrade.imports.kinds import KINDS
from ingrade.ui.api_errors import ERRORS
from qc.models import Line
from qc.quantities.models import Quantity

router = Router(tags=["imports"])
Table = Literal["samples", "lots"]


def _line(request: ApiRequest, code: str) -> Line:
    return get_object_or_404(Line.objects.visible_to(request.auth.person()), code=code)


def _quantity(request: ApiRequest, id: int) -> Quantity:
    return get_object_or_404(Quantity.objects.visible_to(request.auth.person()), pk=id)


@router.post("/lines/{code}/imports", response={202: ImportOut, **ERRORS})
def import_to_line(
    request: ApiRequest,
    code: str,
    given: Form[ImportIn],
    file: File[UploadedFile],
    table: Table = "samples",
) -> Any:
    """Store a file, all or nothing, as a job. Sending it again adds no duplicates."""
    return begin(request, KINDS[table], _line(request, code), given, file)


@router.get("/lines/{code}/export", response={**ERRORS}, openapi_extra=FILE)
def export_line(
    request: ApiRequest, code: str, table: Table = "samples", format: Ending = "csv"
) -> HttpResponse:
    return table_download(KINDS[table].export(_line(request, code)), f"{code} {table}", format)


@router.post("/quantities/{id}/imports", response={202: ImportOut, **ERRORS})
def import_to_quantity(
    request: ApiRequest, id: int, given: Form[ImportIn], file: File[UploadedFile]
) -> Any:
    return begin(request, KINDS["measurements"], _quantity(request, id), given, file)


@router.get("/quantities/{id}/export", response={**ERRORS}, openapi_extra=FILE)
def export_quantity(request: ApiRequest, id: int, format: Ending = "csv") -> HttpResponse:
    quantity = _quantity(request, id)
    return table_download(KINDS["measurements"].export(quantity), quantity.name, format)
