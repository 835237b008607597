"""Records as ZIP files of CSV and JSON, which `ingrade verify` recomputes."""

from functools import partial

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Router

from ingrade.accounts.api import ApiRequest
from ingrade.api.days import Days
from ingrade.archives.downloads import ROUTE, archive_file
from qc.api.common import visible_line
from qc.archives import periods
from qc.scl import archive as scl_archive
from qc.scl.models import Evaluation

router = Router(tags=["archives"])


@router.get("/lines/{code}/archive", **ROUTE)
def get_line_archive(request: ApiRequest, code: str, days: Query[Days]) -> HttpResponse:
    """409 while the line's checks are pending."""
    line = visible_line(request, code)
    return archive_file(partial(periods.archive_of, line, days.first, days.last), line.organisation)


@router.get("/lines/{code}/scl/evaluations/{int:number}/archive", **ROUTE)
def get_evaluation_archive(request: ApiRequest, code: str, number: int) -> HttpResponse:
    visible = Evaluation.objects.visible_to(request.auth.person())
    found = get_object_or_404(visible, line__code=code, number=number)
    return archive_file(partial(scl_archive.archive_of, found), found.line.organisation)
