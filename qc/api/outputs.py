"""What the API gives."""

from datetime import datetime
from typing import Literal
from uuid import UUID

from django.db.models import Q
from ninja import Schema
from pydantic import Field

from ingrade.api.charts import PaneOut
from ingrade.facts.models import Fact, unrevised
from ingrade.standards import msr
from ingrade.standards.d5456.control import QaTest
from qc.models import Line, Piece, Result, Sample
from qc.standing import standing_of, unsettled_of

LineStatus = Literal["in_control", "suspect", "out_of_control", "unqualified", "checking"]
FactState = Literal["current", "corrected", "void"]


def in_state(model: type[Fact], state: FactState) -> Q:
    revised = {"corrected": Q(correction__isnull=False), "void": Q(void__isnull=False)}
    return unrevised(model) if state == "current" else revised[state]


def state_of(fact: object) -> FactState:
    if hasattr(fact, "void"):
        return "void"
    return "corrected" if hasattr(fact, "correction") else "current"


class SampleOut(Schema):
    id: UUID
    line: str
    tested_at: datetime
    recorded_at: datetime
    purpose: msr.Purpose
    mode: QaTest
    tested_by: str
    label: str
    shift: str
    lots: list[str]

    @staticmethod
    def resolve_id(sample: Sample) -> UUID:
        return sample.uuid

    @staticmethod
    def resolve_line(sample: Sample) -> str:
        return sample.line.code


class SamplePieceOut(Schema):
    number: int
    label: str
    broke: bool | None
    note: str
    values: dict[str, float] = Field(description="In psi, pounds, inches and percent")
    entered: dict[str, tuple[str, str]] = Field(description="Each value and its unit, as entered")

    @staticmethod
    def resolve_values(piece: Piece) -> dict[str, float]:
        return {name: float(reading.base) for name, reading in piece.readings.items()}


class SampleDetail(SampleOut):
    state: FactState
    note: str
    pieces: list[SamplePieceOut]
    recorded_by: str | None = Field(None, alias="recorded_by.username")
    supersedes_id: UUID | None = Field(None, alias="supersedes.uuid")
    reason: str = Field(description="Why it superseded that one")
    superseded_by_id: UUID | None = Field(None, alias="correction.uuid")
    void_reason: str | None = Field(None, alias="void.reason")

    resolve_state = staticmethod(state_of)


class ChartPointOut(Schema):
    sample_id: UUID = Field(alias="sample.uuid")
    tested_at: datetime


class ChartOut(Schema):
    pending: bool = Field(description="True while the chart lags behind the data")
    count: int = Field(description="The period's samples. With fewer points, it is thinned.")
    points: list[ChartPointOut]
    panes: list[PaneOut]


class ResultOut(Schema):
    sample: SampleOut
    mean_moe: float | None
    cusum: float
    low: int
    broken: int
    signals: list[str]
    plan_version: int
    method_version: int

    @staticmethod
    def resolve_mean_moe(result: Result) -> float | None:
        return None if result.mean is None else float(result.mean)

    @staticmethod
    def resolve_cusum(result: Result) -> float:
        return float(result.sum)

    @staticmethod
    def resolve_signals(result: Result) -> list[str]:
        return msr.signal_names(result.signals)

    @staticmethod
    def resolve_plan_version(result: Result) -> int:
        return result.version.number


class LineOut(Schema):
    code: str
    plant: str
    plant_id: int
    kind: Literal["machine_graded", "scl"]
    grade: str = Field(description="For SCL, the product")
    size: str
    species: str
    status: LineStatus
    pending: bool = Field(description="True while the checks lag behind the data")
    held: bool = Field(description="True while a hold stands, even if its signal was corrected")
    sample_count: int
    verdict: str

    @staticmethod
    def resolve_plant(line: Line) -> str:
        return line.plant.name

    @staticmethod
    def resolve_kind(line: Line) -> str:
        return line.kind.name

    @staticmethod
    def resolve_grade(line: Line) -> str:
        return str(line.grade or line.scl_product)

    @staticmethod
    def resolve_status(line: Line) -> str:
        return "checking" if line.pending and line.status == msr.Status.IN_CONTROL else line.status

    @staticmethod
    def resolve_held(line: Line) -> bool:
        return bool(unsettled_of(line))

    @staticmethod
    def resolve_verdict(line: Line) -> str:
        standing = standing_of(line)
        return f"{standing.title}. {standing.text}"
