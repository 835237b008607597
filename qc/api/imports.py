from typing import Any, Literal

from django.http import HttpResponse
from ninja import File, Form, Router, UploadedFile

from ingrade.accounts.api import ApiRequest
from ingrade.api.files import FILE
from ingrade.api.marks import about_line, its_own
from ingrade.imports.api import Ending, ImportIn, ImportOut, begin
from ingrade.imports.exports import table_download
from ingrade.imports.kinds import KINDS
from qc.api.common import visible_line
from qc.quantities.api.definitions import get_quantity

router = Router(tags=["imports"])
Table = Literal["samples", "lots"]


@router.post("/lines/{code}/imports", response={202: ImportOut})
def import_to_line(
    request: ApiRequest,
    code: str,
    given: Form[ImportIn],
    file: File[UploadedFile],
    table: Table = "samples",
) -> Any:
    """Store a file, all or nothing, as a job. Sending it again adds no duplicates."""
    return begin(request, KINDS[table], visible_line(request, code), given, file)


@router.get("/lines/{code}/export", **FILE)
def export_line(
    request: ApiRequest, code: str, table: Table = "samples", format: Ending = "csv"
) -> HttpResponse:
    return table_download(
        KINDS[table].export(visible_line(request, code)), f"{code} {table}", format
    )


@router.post("/quantities/{int:id}/imports", response={202: ImportOut})
@about_line(its_own)
def import_to_quantity(
    request: ApiRequest, id: int, given: Form[ImportIn], file: File[UploadedFile]
) -> Any:
    return begin(request, KINDS["measurements"], get_quantity(request, id), given, file)


@router.get("/quantities/{int:id}/export", **FILE)
@about_line(its_own)
def export_quantity(request: ApiRequest, id: int, format: Ending = "csv") -> HttpResponse:
    quantity = get_quantity(request, id)
    return table_download(KINDS["measurements"].export(quantity), quantity.name, format)
