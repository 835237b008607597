from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest
from qc.actions import lines
from qc.forms.lines import CertificateForm, GradeForm, LineChangeForm, LineForm, StartForm
from qc.models import Grade, Line
from qc.permissions import SET_UP_LINE
from qc.views.common import set_up_home


def _settable(request: PageRequest, code: str) -> Line:
    return get_object_or_404(
        Line.objects.exclude(grade=None), code=code, plant__in=SET_UP_LINE.plants(request.user)
    )


@require_safe
def grades(request: PageRequest) -> HttpResponse:
    context = {"grades": Grade.objects.all(), "may_add": request.user.has_role(*lines.GRADE_ROLES)}
    return render(request, "qc/grades.html", context)


def new_grade(request: PageRequest) -> HttpResponse:
    if not request.user.has_role(*lines.GRADE_ROLES):
        raise PermissionDenied(_("Only an administrator, engineer or manager may add a grade."))
    form = GradeForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            lines.add_grade(request.actor, form.instance)
            return redirect("qc:grades")
    intro = _("Every organisation can use the grade, and its values can't be changed later.")
    return form_page(request, form, _("New grade"), intro=intro, back=reverse("qc:grades"))


def new_line(request: PageRequest) -> HttpResponse:
    if not request.user.has_role(*SET_UP_LINE.roles):
        raise PermissionDenied(_("Only an administrator or a plant QC manager may add a line."))
    form, start = LineForm(posted(request), request.user), StartForm(posted(request))
    if form.is_valid() & start.is_valid():
        with errors_on(form, start), transaction.atomic():
            line = lines.create_line(request.actor, form.line())
            if start.cleaned_data["start"] == "certified":
                _open(request, line, start)
            messages.success(request, _("Saved: %(record)s.") % {"record": line})
            return redirect(set_up_home(request, "qc:lines"))
    return form_page(
        request,
        form,
        _("New line"),
        back=set_up_home(request, "qc:lines"),
        template="qc/new_line.html",
        start=start,
    )


def _open(request: PageRequest, line: Line, start: StartForm) -> None:
    certificate, approves = start.certificate(line.plant), start.cleaned_data["approved"]
    if not lines.open_certified(request.actor, line, certificate, approves_plan=approves):
        message = _("%(agency)s must approve the plan before this line's lumber may ship.")
        messages.info(request, message % {"agency": line.plant.agency})


def change_line(request: PageRequest, code: str) -> HttpResponse:
    line = _settable(request, code)
    form = LineChangeForm(posted(request), instance=line, initial={"seen": line.edition})
    if form.is_valid():
        with errors_on(form):
            lines.change_line(request.actor, line, seen=form.cleaned_data["seen"])
            return redirect(set_up_home(request, "qc:lines"))
    intro = _("%(grade)s %(size)s. For another grade or size, add a line.")
    intro %= {"grade": line.grade, "size": line.size}
    return form_page(
        request,
        form,
        line.code,
        template="qc/change_line.html",
        line=line,
        intro=intro,
        back=set_up_home(request, "qc:lines"),
    )


def open_line(request: PageRequest, code: str) -> HttpResponse:
    line = _settable(request, code)
    form = CertificateForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            lines.open_line(request.actor, line, form.certificate(line.plant))
            return redirect(set_up_home(request, "qc:lines"))
    title = _("Open %(line)s from its certificate") % {"line": line}
    return form_page(request, form, title, back=set_up_home(request, "qc:lines"))
