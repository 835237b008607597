"""The program's records. Most are the whole plant's, so no line's token reaches them."""

from datetime import date, datetime

from django.db.models import Q, QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, File, Form, Router, Schema, UploadedFile
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.api.files import FILE, kept_file
from ingrade.api.forms import typed, valid
from ingrade.api.inputs import Day, Id
from ingrade.api.lists import where
from ingrade.api.marks import about_line, no_line
from ingrade.standards import InputError
from qc.api.common import scl_line
from qc.models import Line
from qc.scl.actions.records import keep_record
from qc.scl.forms.records import RecordForm
from qc.scl.models import Record

router = Router(tags=["structural composite lumber"])

_ALL = "/lines/{code}/scl/records"


class RecordIn(Schema):
    kind: Record.Kind
    day: Day
    parent_id: Id | None = Field(None, description="The revision, visit or finding that it answers")
    subject: str = Field("", description="The tester, equipment or revision")
    done_by: str = ""
    passed: bool | None = Field(None, description="Needed for a tester and a calibration")
    until: Day | None = None
    text: str = ""


class RecordOut(Schema):
    id: int
    kind: Record.Kind
    day: date
    parent_id: int | None
    subject: str
    done_by: str
    passed: bool
    until: date | None
    text: str
    file_name: str
    by: str = Field(alias="by.username")
    at: datetime


def _records(line: Line) -> QuerySet[Record]:
    return Record.objects.filter(Q(line=None) | Q(line=line), plant=line.plant_id)


@router.get(_ALL, response=list[RecordOut])
@paginate
@about_line(no_line)
def list_scl_records(
    request: ApiRequest, code: str, kind: Record.Kind | None = None, parent_id: Id | None = None
) -> QuerySet[Record]:
    found = _records(scl_line(request, code)).select_related("by")
    return where(found, kind=kind, parent=parent_id)


@router.post(_ALL, response={201: RecordOut})
@about_line(no_line)
def keep_scl_record(
    request: ApiRequest, code: str, given: Form[RecordIn], file: File[UploadedFile | None] = None
) -> Record:
    line = scl_line(request, code)
    parent = get_object_or_404(_records(line), pk=given.parent_id) if given.parent_id else None
    form = valid(RecordForm(typed(given, "kind", "parent_id"), {"file": file}, given.kind))
    if ("passed" in form.fields) == (given.passed is None):
        raise InputError(
            _("Only a tester and a calibration have this, and need it."), field="passed"
        )
    return keep_record(request.auth, line, *form.record(parent))


@router.get(_ALL + "/{int:id}/file", **FILE)
@about_line(no_line)
def get_scl_record_file(request: ApiRequest, code: str, id: int) -> FileResponse:
    record = get_object_or_404(_records(scl_line(request, code)), pk=id)
    return kept_file(record.file_digest, record.file_name)
