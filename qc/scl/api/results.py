from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Query, Router, Schema
from ninja.pagination import paginate
from pydantic import Field

from ingrade.accounts.api import ApiRequest
from ingrade.api.days import Days
from ingrade.api.lists import where
from ingrade.standards.d5456 import Verdict
from ingrade.standards.d5456.control import QaTest, Signal
from qc.api.common import scl_line
from qc.api.outputs import SampleOut
from qc.models.lots import lot_key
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
    sentence: str


class ValueOut(Schema):
    property: str
    published: float
    size: float | None
    verdict: Verdict
    needs_reason: bool = Field(description="Affirmed, but in doubt: signing takes a `note`")
    reject_rate: float | None
    kept: AnalysisOut = Field(description="Without retests and rejected production")
    whole: AnalysisOut = Field(description="With nothing left out")


class RunningOut(Schema):
    starts: datetime
    computed_at: datetime
    due_on: date
    pending: bool = Field(description="True while it lags behind the data")
    values: list[ValueOut]


@router.get("/lines/{code}/scl/results", response=list[SclResultOut])
@paginate
def list_scl_results(
    request: ApiRequest,
    code: str,
    days: Query[Days],
    mode: QaTest | None = None,
    lot: str | None = None,
    outcome: Outcome | None = None,
) -> QuerySet[SclResult]:
    """The checked samples in time order, in psi and percent."""
    line = scl_line(request, code)
    found = line.scl_results.filter(days.holding("tested_at", line.plant.zone))
    found = found.select_related("sample__line", "version")
    return where(found, test=mode, lot_key=lot and lot_key(lot), outcome=outcome)


@router.get("/lines/{code}/scl/evaluation", response=RunningOut)
def get_running_evaluation(request: ApiRequest, code: str) -> dict[str, Any]:
    """The cumulative evaluation of the period so far, in psi. 404 until its job first runs."""
    line = scl_line(request, code)
    running = get_object_or_404(RunningEvaluation, line=line)
    return {
        "starts": running.starts,
        "computed_at": running.computed_at,
        "due_on": period_of(line).due_on,
        "pending": running.basis != basis_of(line),
        "values": running.findings["values"],
    }
