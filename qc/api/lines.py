from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Header, Router, Status
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.ui.api_errors import ERRORS
from qc.actions.samples import record_sample
from qc.api.inputs import SampleIn
from qc.api.outputs import LineOut, ResultOut, SampleOut
from qc.models import Line, Result
from qc.standing import with_standing

router = Router(tags=["lines"])


def _lines(request: ApiRequest) -> QuerySet[Line]:
    return with_standing(Line.objects.visible_to(request.auth.person()))


@router.get("/lines", response={200: list[LineOut], **ERRORS})
@paginate
def list_lines(request: ApiRequest) -> QuerySet[Line]:
    return _lines(request)


@router.get("/lines/{code}", response={200: LineOut, **ERRORS})
def get_line(request: ApiRequest, code: str) -> Line:
    return get_object_or_404(_lines(request), code=code)


@router.post("/lines/{code}/samples", response={201: SampleOut, **ERRORS})
def post_sample(
    request: ApiRequest,
    code: str,
    sample: SampleIn,
    key: str = Header("", alias="Idempotency-Key"),  # type: ignore[type-arg]
) -> Any:
    """Store a sample. A repeat with the same key stores nothing more, and gives the same answer."""
    line = get_object_or_404(_lines(request), code=code)
    return Status(201, record_sample(request.auth, line, sample.entry(line), key=key))


@router.get("/lines/{code}/results", response={200: list[ResultOut], **ERRORS})
@paginate
def list_results(request: ApiRequest, code: str) -> QuerySet[Result]:
    """The checked samples of a machine-graded line in time order, in psi."""
    line = get_object_or_404(_lines(request).exclude(grade=None), code=code)
    return line.results.select_related("sample__line", "version")
