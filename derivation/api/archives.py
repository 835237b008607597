"""Records as ZIP files of CSV and JSON, which `ingrade verify` recomputes."""

from functools import partial

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Router

from derivation import archive
from derivation.logs import archive as log_archive
from derivation.logs.models import LogGrade
from derivation.models import Derivation
from derivation.scl import archive as scl_archive
from derivation.scl.models import Qualification
from ingrade.accounts.api import ApiRequest
from ingrade.archives.downloads import ROUTE, archive_file

router = Router(tags=["archives"])


@router.get("/derivations/{int:id}/archive", **ROUTE)
def get_derivation_archive(request: ApiRequest, id: int) -> HttpResponse:
    found = get_object_or_404(Derivation.objects.visible_to(request.auth.person()), pk=id)
    return archive_file(partial(archive.archive_of, found), found.organisation)


@router.get("/scl/qualifications/{int:id}/archive", **ROUTE)
def get_qualification_archive(request: ApiRequest, id: int) -> HttpResponse:
    found = get_object_or_404(Qualification.objects.visible_to(request.auth.person()), pk=id)
    return archive_file(partial(scl_archive.archive_of, found), found.product.organisation)


@router.get("/log-grades/{int:id}/archive", **ROUTE)
def get_log_grade_archive(request: ApiRequest, id: int) -> HttpResponse:
    found = get_object_or_404(LogGrade.objects.visible_to(request.auth.person()), pk=id)
    return archive_file(partial(log_archive.archive_of, found), found.organisation)
