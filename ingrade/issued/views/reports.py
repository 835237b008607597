from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import prefetch_related_objects
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from ingrade.accounts.models import User
from ingrade.facts import files
from ingrade.issued.actions.issuing import why_outdated
from ingrade.issued.actions.requests import checked_period, request_issue, request_report
from ingrade.issued.actions.signing import open_side, sign_issue
from ingrade.issued.forms import RequestForm, SignForm
from ingrade.issued.kinds import KINDS, kinds_for
from ingrade.issued.mailing import mailings_of
from ingrade.issued.models import Issue, Report
from ingrade.issued.permissions import REQUEST, SCHEDULE
from ingrade.issued.state import state_of
from ingrade.issued.views.common import chooser, kind_named, offered
from ingrade.issued.watch import is_in_question, look_at
from ingrade.reports import download
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest


@require_safe
def index(request: PageRequest) -> HttpResponse:
    reports = Report.objects.visible_to(request.user).select_related("plant")
    if kind := request.GET.get("kind", ""):
        reports = reports.filter(kind_name=kind)
    if words := request.GET.get("q", "").strip()[:200]:
        reports = reports.filter(subject_name__icontains=words)
    pages = Paginator(reports.prefetch_related("issues__signatures"), 30)
    context = {
        "page": pages.get_page(request.GET.get("page")),
        "kinds": kinds_for(request.user) if request.user.has_role(*REQUEST.roles) else [],
        "every_kind": sorted(KINDS.values(), key=lambda each: each.order),
        "may_schedule": request.user.has_role(*SCHEDULE.roles),
        "kind": kind,
        "words": words,
    }
    return render(request, "issued/reports.html", context)


def ask(request: PageRequest, name: str) -> HttpResponse:
    kind = kind_named(name)
    subjects, back = offered(request, kind, REQUEST), reverse("reports:index")
    if page := chooser(request, kind, subjects, back):
        return page
    usual = checked_period(kind, subjects[0], None, None)
    days = {"first": usual.first, "last": usual.last}
    form = RequestForm(posted(request), kind, request.user, subjects, **days)
    if not kind.has_period:
        del form.fields["first"], form.fields["last"]
    if form.is_valid():
        with errors_on(form):
            return redirect(request_report(request.actor, kind, **form.cleaned_data))
    return form_page(request, form, kind.title, intro=kind.about, submit=_("Issue"), back=back)


def _visible(request: PageRequest, pk: int) -> Report:
    return get_object_or_404(Report.objects.visible_to(request.user), pk=pk)


def report_page(request: PageRequest, pk: int) -> HttpResponse:
    report = _visible(request, pk)
    state = state_of(report)  # before the issues, so that one made just now isn't missed
    prefetch_related_objects([report], "issues__by", "issues__signatures__by")
    latest = report.latest
    form = SignForm(posted(request), initial={"number": latest and latest.number})
    if form.is_valid():
        issue = get_object_or_404(report.issues, number=form.cleaned_data["number"])
        with errors_on(form):
            sign_issue(request.actor, issue, form.cleaned_data["note"])
            messages.success(request, _("Signed. The signed copy is below."))
            return redirect(report)
        form = _for_latest(form, latest)
    is_doubted = form.errors or state != "issued" or is_in_question(report)
    outdated = why_outdated(latest) if latest and is_doubted else []
    if outdated and state == "issued":
        look_at([report])
        state = "preparing"
    issues = list(report.issues.all())[::-1]
    can_sign = latest and latest.was_checked and not outdated
    context = {
        "report": report,
        "state": state,
        "outdated": outdated,
        "issues": list(zip(issues, mailings_of(issues), strict=True)),
        "form": form,
        "side": open_side(request.actor, latest) if latest and can_sign else None,
        "may_ask": request.actor.may(REQUEST, report),
    }
    return render(request, "issued/report.html", context)


def _for_latest(form: SignForm, latest: Issue | None) -> SignForm:
    """After a refusal the page shows the latest issue, so the note is kept for that one."""
    form.data = {"note": form.data.get("note"), "number": latest and latest.number}
    return form


@require_safe
def progress(request: PageRequest, pk: int) -> HttpResponse:
    is_waiting = state_of(_visible(request, pk)) == request.GET.get("state")
    return HttpResponse(status=204) if is_waiting else HttpResponseClientRefresh()


@require_POST
def ask_again(request: PageRequest, pk: int) -> HttpResponse:
    report = _visible(request, pk)
    request_issue(request.actor, report)
    messages.info(request, _("A new issue is made only if it would say something else."))
    return redirect(report)


def file_of(user: User, pk: int, number: int, ending: str) -> HttpResponse:
    issue = get_object_or_404(Issue.objects.visible_to(user), report=pk, number=number)
    if ending not in issue.files:
        raise Http404
    return download(files.path_of(issue.files[ending]).read_bytes(), issue.file_name(ending))


@require_safe
def issue_file(request: PageRequest, pk: int, number: int, ending: str) -> HttpResponse:
    return file_of(request.user, pk, number, ending)
