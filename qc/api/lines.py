from typing import Any, Literal

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.api.charts import panes_of
from ingrade.api.days import Days
from ingrade.api.inputs import Id
from ingrade.api.lists import where
from ingrade.api.marks import about_line, its_own
from ingrade.standards import msr
from ingrade.standards.d5456.control import QaTest
from qc import thinning
from qc.api.common import graded_line, visible_line, visible_lines
from qc.api.outputs import ChartOut, LineOut, LineStatus, ResultOut
from qc.control_chart import control_chart
from qc.models import Line, Result
from qc.scl.control_chart import control_chart as scl_chart
from qc.scl.program import plan_of
from qc.standing import with_standing

router = Router(tags=["lines"])


@router.get("/lines", response=list[LineOut])
@paginate
@about_line(its_own)
def list_lines(
    request: ApiRequest,
    plant_id: Id | None = None,
    kind: Literal["machine_graded", "scl"] | None = None,
    status: LineStatus | None = None,
) -> QuerySet[Line]:
    is_scl = kind and kind == "scl"
    lines = where(visible_lines(request), plant=plant_id, grade__isnull=is_scl)
    if status:
        lines = lines.filter(pk__in=[n.pk for n in lines if LineOut.resolve_status(n) == status])
    return with_standing(lines)


@router.get("/lines/{code}", response=LineOut)
def get_line(request: ApiRequest, code: str) -> Line:
    return get_object_or_404(with_standing(visible_lines(request)), code=code)


@router.get("/lines/{code}/results", response=list[ResultOut])
@paginate
def list_results(
    request: ApiRequest,
    code: str,
    days: Query[Days],
    purpose: msr.Purpose | None = None,
    mode: msr.Mode | None = None,
) -> QuerySet[Result]:
    """The checked samples of a machine-graded line in time order, in psi.

    They lag behind the samples while the line is `pending`.
    """
    line = graded_line(request, code)
    results = line.results.filter(days.holding("tested_at", line.plant.zone))
    results = results.select_related("sample__line", "version")
    return where(results, sample__purpose=purpose, sample__mode=mode)


@router.get("/lines/{code}/chart", response=ChartOut)
def get_chart(
    request: ApiRequest, code: str, days: Query[Days], mode: QaTest | None = None, si: bool = False
) -> dict[str, Any]:
    """The control chart as its page draws it: a long one is thinned to its signals and extremes.

    An SCL line has one for each test; by default it is the plan's first.
    """
    line = visible_line(request, code)
    if line.scl_product_id:
        mode = mode or plan_of(line.plan_version()).tests[0]
    results = line.kind.results(line).filter(days.holding("tested_at", line.plant.zone))
    results = where(results, sample__mode=mode)
    charted = thinning.charted(line, results.select_related("sample").reverse())
    draw = scl_chart if line.scl_product_id else control_chart
    return {
        "pending": line.pending,
        "count": results.count(),
        "points": charted,
        "panes": panes_of(draw(line, charted, si=si) if charted else None),
    }
