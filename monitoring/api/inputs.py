"""What the API takes: psi, inches and fractions. Fields are named as the actions' arguments."""

from typing import Literal

from ninja import Schema
from pydantic import ConfigDict, Field

from ingrade.api.inputs import Day, Id
from ingrade.standards.d1990 import Loading
from ingrade.standards.d1990.lifecycle import Move
from monitoring.models import Event


class Strict(Schema):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Tests(Schema):
    """With a `file`, these fill in what it lacks, and say how it was tested."""

    model_config = ConfigDict(allow_inf_nan=False)

    data_set_id: Id | None = Field(None, description="A stored data set, in place of a file")
    grade: str = ""
    size: str = ""
    span: float | None = None
    test_method: str = ""
    loading: Loading = Loading.THIRD_POINT
    meter: Literal["", "two-pin", "four-pin"] = ""
    tested_on: Day | None = None
    column: list[str] = Field([], description="As in mor=MOR:ksi")
    where: list[str] = Field([], description="As in Group=R100")
    sheet: str = ""


class ProgramIn(Tests):
    species: str
    cells: list[str] = Field(description="The monitored ones, as in No.2 2x4 MOR")
    derivation_id: Id | None = Field(None, description="A published one, in place of a file")
    agency_id: Id | None = Field(None, description="Needed only by an engineer of several")


class DataIn(Tests):
    justification: str = ""
    close: bool = False
    reason: str = ""


class TermsIn(Strict):
    """Only the fields that are sent change."""

    edition: int = Field(ge=0, lt=2**30, description="As the program last gave it")
    cells: list[str] = []
    two_sided: bool = False
    production: float | None = Field(None, description="MMbf a year")
    objectives: str = ""
    sampling_plan: str = ""
    test_methods: str = ""
    pieces: int = 1
    mills: int | None = None
    approved_on: Day | None = None
    interval_years: int = 5
    step_2_months: int = 12
    evaluation_months: int = 12
    reassessment_months: int = 24


class ValuesIn(Strict):
    published: dict[str, float] = Field(description='As in {"No.2 2x4 MOR": 1100}, which is Fb')
    source: str


class Dated(Strict):
    on: Day | None = Field(None, description="The day of the decision; by default today")


class DatedNoteIn(Dated):
    note: str = ""


class ConclusionIn(Dated):
    note: str


class DatedReasonIn(Dated):
    reason: str


class CloseIn(Dated):
    reason: str = Field("", description="Needed if the round is short of its plan")


class Sampled(Dated):
    pieces: int | None = None
    mills: int | None = None


class PlanIn(Sampled, DatedNoteIn):
    destructive: bool = True
    e_factor: float = 1


class ResponseIn(Sampled):
    cause: str
    responses: list[Literal["grade_description", "processing", "resource"]]
    response: str
    implications: str
    affected: list[str]
    acceptable_range: float = Field(description="A fraction under the published values")


class ReassessmentIn(Sampled):
    objectives: str
    plan: str
    cause: str = ""
    matrix: list[str] | None = None
    departure: str = ""


class DeriveIn(DatedNoteIn):
    normalize: bool | None = None
    no1_as_no2: bool | None = None


class ReturnIn(DatedReasonIn):
    due_on: Day | None = None


class ApprovalIn(Strict):
    authority: str
    on: Day = Field(description="The day of the approval, which starts the next cycle")


class ValuesApprovalIn(ApprovalIn):
    effective_on: Day


DECISIONS_IN: dict[str, type[Schema]] = {
    Move.PLAN_ROUND: PlanIn,
    Move.CANCEL_ROUND: DatedReasonIn,
    Move.CLOSE_ROUND: CloseIn,
    Move.ACT_ON_CORRECTION: ConclusionIn,
    Move.START_EVALUATION: DatedNoteIn,
    Move.RESPOND: ResponseIn,
    Move.RESOLVE: ConclusionIn,
    Move.START_REASSESSMENT: ReassessmentIn,
    Move.DERIVE: DeriveIn,
    Move.END_UNCHANGED: ConclusionIn,
    Move.SUBMIT_VALUES: DatedNoteIn,
    Move.RETURN_VALUES: ReturnIn,
    Move.APPROVE_VALUES: ValuesApprovalIn,
    Move.RETIRE: DatedReasonIn,
    Event.SUBMIT_RESULTS: DatedNoteIn,
    Event.RETURN_RESULTS: ReturnIn,
    Event.APPROVE_RESULTS: ApprovalIn,
}
