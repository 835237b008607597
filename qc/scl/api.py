from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Router, Schema
from ninja.pagination import paginate
from pydantic import Field

from ingrade.accounts.api import ApiRequest
from ingrade.standards.d5456 import Verdict
from ingrade.standards.d5456.control import Signal
from ingrade.ui.api_errors import ERRORS
from qc.api.outputs import SampleOut
from qc.models import Line
from qc.scl.evaluation.period import period_of
from qc.scl.evaluation.running import basis_of
from qc.scl.models import Outcome, RunningEvaluation, SclResult

router = Router(tags=["structural composite lumber"])


class MeasureOut(Schema):
    adjusted: list[float]
    mean: float
    cusum: float | None = Field(description="In standard errors")
    signals: list[Signal]


class SclResultOut(Schema):
    sample: SampleOut
    outcome: Outcome
    measures: dict[str, MeasureOut] = Field(alias="figures")
    plan_version: int = Field(alias="version.number")
    method_version: int


class AnalysisOut(Schema):
    n: int
    verdict: Verdict
    characteristic: float | None
    design_stress: float | None
    margin: float | None
    reduce_to: float | None
    cov: float | None
    new_m: float | None


class ValueOut(Schema):
    property: str
    published: float
    size: float | None
    verdict: Verdict
    reject_rate: float | None
    kept: AnalysisOut = Field(description="Without retests and rejected production")
    whole: AnalysisOut = Field(description="With nothing left out")


class RunningOut(Schema):
    starts: datetime
    computed_at: datetime
    due_on: date
    pending: bool = Field(description="True while it lags behind the data")
    values: list[ValueOut]


def _line(request: ApiRequest, code: str) -> Line:
    lines = Line.objects.visible_to(request.auth.person()).exclude(scl_product=None)
    return get_object_or_404(lines, code=code)


@router.get("/lines/{code}/scl/results", response={200: list[SclResultOut], **ERRORS})
@paginate
def list_scl_results(request: ApiRequest, code: str) -> QuerySet[SclResult]:
    """The checked samples in time order, in psi and percent."""
    return _line(request, code).scl_results.select_related("sample__line", "version")


@router.get("/lines/{code}/scl/evaluation", response={200: RunningOut, **ERRORS})
def get_running_evaluation(request: ApiRequest, code: str) -> dict[str, Any]:
    """The cumulative evaluation of the period so far, in psi. 404 until its job first runs."""
    line = _line(request, code)
    running = get_object_or_404(RunningEvaluation, line=line)
    return {
        "starts": running.starts,
        "computed_at": running.computed_at,
        "due_on": period_of(line).due_on,
        "pending": running.basis != basis_of(line),
        "values": running.findings["values"],
    }
