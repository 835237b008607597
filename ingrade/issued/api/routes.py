from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Query, Router, Status
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.api.days import Days
from ingrade.api.files import FILE
from ingrade.api.lists import where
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

router = Router(tags=["reports"])


def _chosen(request: ApiRequest, body: SubjectIn) -> tuple[Kind[Any], Any]:
    if body.kind not in KINDS:
        raise InputError(_("Choose one of: %s.") % ", ".join(sorted(KINDS)), field="kind")
    kind = KINDS[body.kind]
    return kind, kind.subject_named(request.auth.person(), str(body.subject))


def _with_state(report: Report) -> Report:
    vars(report)["state"] = state_of(report)
    return report


@router.get("/report-kinds", response=list[ReportKindOut])
@paginate
def list_report_kinds(request: ApiRequest, kind: str | None = None) -> list[dict[str, object]]:
    """The kinds of report, and what you may see each of."""

    def subjects(kind: Kind[Any]) -> list[dict[str, str]]:
        visible = kind.subjects(request.auth.person())
        return [{"subject": str(getattr(s, kind.named_by)), "name": kind.label(s)} for s in visible]

    return [
        {"kind": k.name, "title": str(k.title), "subjects": subjects(k) if k.has_period else None}
        for k in KINDS.values()
        if kind in (None, k.name)
    ]


@router.get("/reports", response=list[ReportOut])
@paginate
def list_reports(
    request: ApiRequest, days: Query[Days], kind: str | None = None
) -> QuerySet[Report]:
    """Reports with their issues, latest period first. The days select periods that touch them."""
    reports = Report.objects.visible_to(request.auth.person())
    reports = reports.prefetch_related("issues__signatures__by")
    return where(reports, kind_name=kind, last__gte=days.first, first__lte=days.last)


@router.post("/reports", response={202: ReportStateOut})
def ask_for_report(request: ApiRequest, body: ReportIn) -> Status[Report]:
    """Ask for a report, then get it until its `state` is `issued`. A repeat makes no second one."""
    options = body.model_dump(exclude={"kind", "subject"})
    return Status(
        202, _with_state(request_report(request.auth, *_chosen(request, body), **options))
    )


@router.get("/reports/{int:id}", response=ReportStateOut)
def get_report(request: ApiRequest, id: int) -> Report:
    return _with_state(get_object_or_404(Report.objects.visible_to(request.auth.person()), pk=id))


@router.post("/reports/{int:id}/issues/{int:number}/sign-off", response={201: IssueOut})
def sign_off_report(request: ApiRequest, id: int, number: int, body: SignOffIn) -> Status[Issue]:
    issues = Issue.objects.visible_to(request.auth.person())
    issue = get_object_or_404(issues, report=id, number=number)
    sign_issue(request.auth, issue, body.note)
    return Status(201, issue)


@router.get("/reports/{int:id}/issues/{int:number}/{ending}", **FILE)
def get_report_file(request: ApiRequest, id: int, number: int, ending: str) -> HttpResponse:
    """`ending` is `pdf`, `xlsx` or `signed.pdf`."""
    return file_of(request.auth.person(), id, number, ending)


def _running(request: ApiRequest) -> QuerySet[Schedule]:
    return Schedule.objects.visible_to(request.auth.person()).filter(stopped_at=None)


@router.get("/report-schedules", response=list[ScheduleOut])
@paginate
def list_report_schedules(request: ApiRequest, kind: str | None = None) -> QuerySet[Schedule]:
    return where(_running(request).prefetch_related("recipients"), kind_name=kind)


@router.post("/report-schedules", response={201: ScheduleOut})
def schedule_report(request: ApiRequest, body: ScheduleIn) -> Status[Schedule]:
    options = body.model_dump(exclude={"kind", "subject"})
    return Status(201, start_schedule(request.auth, *_chosen(request, body), **options))


@router.delete("/report-schedules/{int:id}", response={204: None})
def stop_report_schedule(request: ApiRequest, id: int) -> Status[None]:
    stop_schedule(request.auth, get_object_or_404(_running(request), pk=id))
    return Status(204, None)
