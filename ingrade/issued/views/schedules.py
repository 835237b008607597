from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from ingrade.issued.actions.schedules import may_stop, start_schedule, stop_schedule
from ingrade.issued.forms import ScheduleForm
from ingrade.issued.kinds import kinds_for
from ingrade.issued.models import Schedule
from ingrade.issued.periods import Every
from ingrade.issued.permissions import SCHEDULE
from ingrade.issued.views.common import chooser, kind_named, offered
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest


@require_safe
def schedules(request: PageRequest) -> HttpResponse:
    running = Schedule.objects.visible_to(request.user).filter(stopped_at=None)
    running = running.select_related("plant", "keeper", "last_report")
    page = Paginator(running.prefetch_related("recipients"), 30).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "rows": [
            (each, f"{each.due_at:%Y-%m-%d %H:%M %Z}", may_stop(request.actor, each))
            for each in page
        ],
        "kinds": kinds_for(request.user) if request.user.has_role(*SCHEDULE.roles) else [],
    }
    return render(request, "issued/schedules.html", context)


def start(request: PageRequest, name: str) -> HttpResponse:
    kind = kind_named(name)
    if not kind.has_period:
        raise Http404
    usual = {"every": Every.DAY if kind.by_shift else Every.MONTH}
    usual_readers = [request.user.username]
    subjects, back = offered(request, kind, SCHEDULE), reverse("reports:schedules")
    if page := chooser(request, kind, subjects, back):
        return page
    form = ScheduleForm(
        posted(request), kind, request.user, subjects, **usual, recipients=usual_readers
    )
    if form.is_valid():
        with errors_on(form):
            start_schedule(request.actor, kind, **form.cleaned_data)
            return redirect(back)
    title = _("Schedule: %s") % kind.title
    return form_page(request, form, title, intro=kind.about, submit=_("Schedule"), back=back)


@require_POST
def stop(request: PageRequest, pk: int) -> HttpResponse:
    schedule = get_object_or_404(Schedule.objects.visible_to(request.user), pk=pk)
    stop_schedule(request.actor, schedule)
    messages.success(request, _("The schedule is stopped. Its reports are kept."))
    return redirect("reports:schedules")
