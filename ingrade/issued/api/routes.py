from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Router, Status
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.issued.actions.requests import request_report
from ingrade.issued.actions.schedules import start_schedule, stop_schedule
from ingrade.issued.actions.signing import sign_issue
from ingrade.issued.api.schemas import (
    IssueOut,
    ReportIn,
    ReportKindOut,
    ReportOut,
    ReportStateOut,
    ScheduleIn,
    ScheduleOut,
    SignOffIn,
    SubjectIn,
)
from ingrade.issued.kinds import KINDS, Kind
from ingrade.issued.models import Issue, Report, Schedule
from ingrade.issued.state import state_of
from ingrade.issued.views.reports import file_of
from ingrade.standards import InputError
from ingrade.ui.api_errors import ERRORS

router = Router(tags=["reports"])


def _chosen(request: ApiRequest, body: SubjectIn) -> tuple[Kind[Any], Any]:
    if body.kind not in KINDS:
        raise InputError(_("Choose one of: %s.") % ", ".join(sorted(KINDS)), field="kind")
    kind = KINDS[body.kind]
    return kind, kind.subject_named(request.auth.person(), str(body.subject))


def _with_state(report: Report) -> Report:
    vars(report)["state"] = state_of(report)
    return report


@router.get("/report-kinds", response={200: list[ReportKindOut], **ERRORS})
def list_report_kinds(request: ApiRequest) -> list[dict[str, object]]:
    """The kinds of report, and what you may see each of."""

    def subjects(kind: Kind[Any]) -> list[dict[str, str]]:
        visible = kind.subjects(request.auth.person())
        return [{"subject": str(getattr(s, kind.named_by)), "name": kind.label(s)} for s in visible]

    return [
        {"kind": k.name, "title": str(k.title), "subjects": subjects(k) if k.has_period else None}
        for k in KINDS.values()
    ]


@router.get("/reports", response={200: list[ReportOut], **ERRORS})
@paginate
def list_reports(request: ApiRequest, kind: str | None = None) -> QuerySet[Report]:
    """Reports with their issues, latest period first."""
    reports = Report.objects.visible_to(request.auth.person())
    reports = reports.prefetch_related("issues__signatures__by")
    return reports.filter(kind_name=kind) if kind else reports


@router.post("/reports", response={202: ReportStateOut, **ERRORS})
def ask_for_report(request: ApiRequest, body: ReportIn) -> Status[Report]:
    """Ask for a report, then get it until its `state` is `issued`. A repeat makes no second one."""
    options = body.model_dump(exclude={"kind", "subject"})
    return Status(
        202, _with_state(request_report(request.auth, *_chosen(request, body), **options))
    )


@router.get("/reports/{int:id}", response={200: ReportStateOut, **ERRORS})
def get_report(request: ApiRequest, id: int) -> Report:
    return _with_state(get_object_or_404(Report.objects.visible_to(request.auth.person()), pk=id))


@router.post("/reports/{int:id}/issues/{int:number}/sign-off", response={201: IssueOut, **ERRORS})
def sign_off(request: ApiRequest, id: int, number: int, body: SignOffIn) -> Status[Issue]:
    issues = Issue.objects.visible_to(request.auth.person())
    issue = get_object_or_404(issues, report=id, number=number)
    sign_issue(request.auth, issue, body.note)
    return Status(201, issue)


@router.get("/reports/{int:id}/issues/{int:number}/{ending}", response={200: bytes, **ERRORS})
def issue_file(request: ApiRequest, id: int, number: int, ending: str) -> HttpResponse:
    """`ending` is `pdf`, `xlsx` or `signed.pdf`."""
    return file_of(request.auth.person(), id, number, ending)


def _running(request: ApiRequest) -> QuerySet[Schedule]:
    return Schedule.objects.visible_to(request.auth.person()).filter(stopped_at=None)


@router.get("/report-schedules", response={200: list[ScheduleOut], **ERRORS})
@paginate
def list_report_schedules(request: ApiRequest) -> QuerySet[Schedule]:
    return _running(request).prefetch_related("recipients")


@router.post("/report-schedules", response={201: ScheduleOut, **ERRORS})
def schedule_report(request: ApiRequest, body: ScheduleIn) -> Status[Schedule]:
    options = body.model_dump(exclude={"kind", "subject"})
    return Status(201, start_schedule(request.auth, *_chosen(request, body), **options))


@router.delete("/report-schedules/{int:id}", response={204: None, **ERRORS})
def stop_report_schedule(request: ApiRequest, id: int) -> Status[None]:
    stop_schedule(request.auth, get_object_or_404(_running(request), pk=id))
    return Status(204, None)
