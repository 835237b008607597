from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from ingrade.backups.models import Backup
from ingrade.jobs import overview
from ingrade.jobs.models import Job
from ingrade.mail import letters, outbox
from ingrade.setup.actions import service
from ingrade.setup.service import mail_failures, signs
from ingrade.setup.views.organisations import refusal_shown, require_administrator
from ingrade.ui.requests import PageRequest

_LISTED = 50


@require_safe
def index(request: PageRequest) -> HttpResponse:
    require_administrator(request)
    user = request.user
    failures = mail_failures(user).select_related("user").order_by("-pk")
    recent = service.administered_mail(user).exclude(pk__in=failures).select_related("user")
    context = {
        "signs": signs(user),
        "mail_is_on": outbox.is_on(),
        "failures": failures[:_LISTED],
        "recent_mail": recent.order_by("-pk")[:10],
    }
    if user.is_host:  # the jobs and backups are the whole installation's
        context |= {
            "backlogs": overview.backlogs(),
            "failed_jobs": overview.failed_jobs()[:_LISTED],
            "schedules": overview.schedules(),
            "server": settings.MAIL_SERVER,
            "sender": letters.sender(),
            "public_url": outbox.link(""),
            "links_are_local": outbox.links_are_local(),
            "backup": Backup.objects.written().first(),
            "last_try": Backup.objects.first(),
        }
    return render(request, "setup/service.html", context)


@require_POST
def retry_job(request: PageRequest, pk: int) -> HttpResponse:
    require_administrator(request)
    with refusal_shown(request):
        service.retry_job(request.actor, get_object_or_404(Job, pk=pk))
        messages.success(request, _("The job will run again now."))
    return redirect("setup:service")


@require_POST
def retry_mail(request: PageRequest, pk: int | None = None) -> HttpResponse:
    require_administrator(request)
    if pk:
        get_object_or_404(service.administered_mail(request.user), pk=pk)
    failures = mail_failures(request.user)
    with refusal_shown(request):
        count = service.retry_mail(request.actor, failures.filter(pk=pk) if pk else failures)
        messages.success(request, _("Mails to be tried again now: %d.") % count)
    return redirect("setup:service")


@require_POST
def test_mail(request: PageRequest) -> HttpResponse:
    require_administrator(request)
    with refusal_shown(request):
        service.send_test_mail(request.actor)
        messages.success(request, _("The test is in the outbox. Reload to see what became of it."))
    return redirect("setup:service")
