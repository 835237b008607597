"""The sets of specimens and the reports that a qualification rests on."""

from datetime import date

from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from ninja import Field, File, Form, Router, Schema, UploadedFile
from ninja.pagination import paginate
from pydantic import FiniteFloat

from derivation.scl.actions import preparing
from derivation.scl.api.qualifications import ONE, visible_qualification
from derivation.scl.forms.qualification import ReportForm, SetForm
from derivation.scl.models import LabReport, SpecimenSet
from ingrade.accounts.api import ApiRequest
from ingrade.api.files import FILE, TABLE_KEYS, TableIn, kept_file
from ingrade.api.forms import typed, valid
from ingrade.api.inputs import Day, ReasonIn
from ingrade.api.lists import opposite, where
from ingrade.standards.d5456 import Method, Purpose, Topic

router = Router(tags=["SCL qualifications"])

_SET = ONE + "/sets/{int:set}"


class SpecimenSetIn(TableIn):
    method: Method
    tested_on: Day
    witness: str
    purpose: Purpose | None = Field(None, description="Where the method has any; by default base")
    thickness: FiniteFloat | None = None
    width: FiniteFloat | None = Field(None, description="In edgewise bending, the depth")
    length: FiniteFloat | None = Field(None, description="The span, or the length between grips")
    temperature: FiniteFloat | None = Field(None, description="Of the conditioning, °F")
    humidity: FiniteFloat | None = Field(None, description="Of the conditioning, percent")


class LabReportIn(Schema):
    topic: Topic
    reference: str
    issued_on: Day
    passed: bool
    summary: str


class SpecimenSetOut(Schema):
    id: int
    method: Method
    purpose: Purpose
    tested_on: date
    witness: str
    thickness: float | None
    width: float | None
    length: float | None
    temperature: float | None
    humidity: float | None
    specimens: list[str]
    results: dict[str, list[float | None]] = Field(description="In psi, pounds and percent")
    notes: list[str]
    file_name: str
    withdrawal_reason: str | None = Field(None, alias="withdrawal.reason")


class LabReportOut(Schema):
    id: int
    topic: Topic
    reference: str
    issued_on: date
    passed: bool
    summary: str
    file_name: str


@router.get(f"{ONE}/sets", response=list[SpecimenSetOut])
@paginate
def list_specimen_sets(
    request: ApiRequest, id: int, method: Method | None = None, withdrawn: bool | None = None
) -> QuerySet[SpecimenSet]:
    found = visible_qualification(request, id).sets.select_related("withdrawal")
    return where(found, method=method, withdrawal__isnull=opposite(withdrawn))


@router.post(f"{ONE}/sets", response={201: SpecimenSetOut})
def add_specimen_set(
    request: ApiRequest, id: int, given: Form[SpecimenSetIn], file: File[UploadedFile]
) -> SpecimenSet:
    found, method = visible_qualification(request, id), given.method
    purpose = given.purpose or (Purpose.BASE if method.has_purposes else None)
    data = typed(given, "method", *TABLE_KEYS, purpose=purpose)
    stated = dict(valid(SetForm(data, {"file": file}, method, si=False)).cleaned_data)
    upload = stated.pop("file").read(), str(file.name), given.read_options()
    return preparing.add_set(request.auth, found, *upload, method=method, **stated)


@router.post(f"{_SET}/withdraw", response=SpecimenSetOut)
def withdraw_specimen_set(request: ApiRequest, id: int, set: int, given: ReasonIn) -> SpecimenSet:
    found = get_object_or_404(visible_qualification(request, id).sets, pk=set)
    preparing.withdraw_set(request.auth, found, given.reason)
    return found


@router.get(f"{_SET}/file", **FILE)
def get_specimen_file(request: ApiRequest, id: int, set: int) -> FileResponse:
    found = get_object_or_404(visible_qualification(request, id).sets, pk=set)
    return kept_file(found.file_digest, found.file_name)


@router.get(f"{ONE}/reports", response=list[LabReportOut])
@paginate
def list_lab_reports(
    request: ApiRequest, id: int, topic: Topic | None = None
) -> QuerySet[LabReport]:
    """The last on a topic counts."""
    return where(visible_qualification(request, id).reports.all(), topic=topic)


@router.post(f"{ONE}/reports", response={201: LabReportOut})
def add_lab_report(
    request: ApiRequest, id: int, given: Form[LabReportIn], file: File[UploadedFile | None] = None
) -> LabReport:
    found = visible_qualification(request, id)
    data = typed(given, passed="yes" if given.passed else "no")
    stated = dict(valid(ReportForm(data, request.FILES)).cleaned_data)
    if copy := stated.pop("file"):
        stated |= {"content": copy.read(), "file_name": copy.name}
    return preparing.add_report(request.auth, found, **stated)


@router.get(ONE + "/reports/{int:report}/file", **FILE)
def get_lab_report_file(request: ApiRequest, id: int, report: int) -> FileResponse:
    found = get_object_or_404(visible_qualification(request, id).reports, pk=report)
    return kept_file(found.file_digest, found.file_name)
