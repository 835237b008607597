from datetime import date, datetime, time
from typing import Annotated, Literal

from django.urls import reverse
from ninja import Field, Schema
from pydantic import ConfigDict, WithJsonSchema

from ingrade.issued.models import Issue, Schedule
from ingrade.issued.periods import Every
from ingrade.issued.state import State

# JSON Schema's own format for a time needs an offset, and this is on the plant's clock.
_Clock = Annotated[
    time, WithJsonSchema({"type": "string", "pattern": r"^[0-9]{2}:[0-9]{2}(:[0-9]{2})?$"})
]
_Name = Annotated[str, Field(max_length=150)]


class SubjectIn(Schema):
    model_config = ConfigDict(extra="forbid")
    kind: _Name
    subject: _Name | int = Field(description="A line's code, or the id of anything else")
    shift: _Name = ""
    si: bool = False
    recipients: list[_Name] = Field([], max_length=200, description="User names")


class ReportIn(SubjectIn):
    first: date | None = None
    last: date | None = None


class ScheduleIn(SubjectIn):
    every: Every
    at: _Clock = time(7)


class SignOffIn(Schema):
    model_config = ConfigDict(extra="forbid")
    note: str = ""


class ReportSubjectOut(Schema):
    subject: str
    name: str


class ReportKindOut(Schema):
    kind: str
    title: str
    subjects: list[ReportSubjectOut] | None = Field(description="null for a lot's record")


class SignOffOut(Schema):
    side: Literal["plant", "agency"]
    by: str = Field(alias="by.username")
    at: datetime
    note: str


class ReportFileOut(Schema):
    url: str
    sha256: str


class IssueOut(Schema):
    number: int
    replaces: int | None
    reasons: list[str]
    at: datetime
    through: datetime
    is_interim: bool
    summary: str
    chain_sequence: int
    chain_hash: str
    files: dict[str, ReportFileOut]
    signatures: list[SignOffOut]

    @staticmethod
    def resolve_replaces(issue: Issue) -> int | None:
        return issue.number - 1 or None

    @staticmethod
    def resolve_files(issue: Issue) -> dict[str, dict[str, str]]:
        def url(ending: str) -> str:
            return reverse("api:get_report_file", args=[issue.report_id, issue.number, ending])

        return {end: {"url": url(end), "sha256": digest} for end, digest in issue.files.items()}


class _SubjectOut(Schema):
    id: int
    kind: str = Field(alias="kind_name")
    subject_name: str
    shift: str
    si: bool


class ReportOut(_SubjectOut):
    first: date
    last: date
    issues: list[IssueOut]


class ReportStateOut(ReportOut):
    state: State


class ScheduleOut(_SubjectOut):
    every: Every
    at: _Clock
    due_at: datetime
    recipients: list[str]
    error: str

    @staticmethod
    def resolve_recipients(schedule: Schedule) -> list[str]:
        return [user.username for user in schedule.recipients.all()]
