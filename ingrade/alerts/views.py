from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ingrade.alerts import actions, attachments
from ingrade.alerts.forms import AnswerForm, InboxForm, MailForm, NoteForm
from ingrade.alerts.kinds import render_evidence
from ingrade.alerts.mail_choices import choice_of, choose_mail
from ingrade.alerts.models import Alert, Attachment, Stage
from ingrade.alerts.permissions import ANSWER, COMMENT
from ingrade.standards import InputError
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest

_UNSENT = (None, None)


@require_safe
def inbox(request: PageRequest) -> HttpResponse:
    closed = request.GET.get("state") == "closed"
    form = InboxForm(request.GET, request.user)
    alerts = Alert.objects.visible_to(request.user).select_related("plant", "organisation")
    found = form.narrow(alerts.filter(closed_at__isnull=not closed))
    pages = Paginator(found.order_by("-closed_at") if closed else found, 50)
    context = {"page": pages.get_page(request.GET.get("page")), "closed": closed, "form": form}
    return render(request, "alerts/inbox.html", context)


def review(request: PageRequest, pk: int) -> HttpResponse:
    alerts, actor = Alert.objects.visible_to(request.user), request.actor
    alert = get_object_or_404(alerts, pk=pk)
    sent = (request.POST, request.FILES) if request.method == "POST" else _UNSENT
    is_answer = "answer" in request.POST
    data, files = sent if is_answer else _UNSENT
    answer = AnswerForm(data, files, auto_id="answer_%s")
    note = NoteForm(*(_UNSENT if is_answer else sent))
    form = answer if is_answer else note
    if form.is_valid():
        with errors_on(form):
            _act(request, alert, form.cleaned_data)
            return redirect(alert)
    may_review = not alert.closed_at and actor.may(actions.review_permission(alert), alert)
    own_work = actions.own_work(actor, alert) if may_review else ""
    deliveries = alert.deliveries.select_related("user", "note", "message")
    context = {
        "alert": alert,
        "evidence": render_evidence(request, alert),
        "notes": alert.notes.select_related("by").prefetch_related("files"),
        "deliveries": deliveries.reverse()[:60],
        "form": note,
        "answer": answer,
        "lost_files": bool(request.FILES),
        "is_answered": alert.stage == Stage.ANSWERED,
        "may_comment": actor.may(COMMENT, alert),
        "may_answer": actor.may(ANSWER, alert) and (is_answer or not alert.closed_at),
        "may_review": may_review and not own_work,
        "own_work": own_work,
    }
    return render(request, "alerts/alert.html", context)


def _act(request: PageRequest, alert: Alert, typed: dict[str, Any]) -> None:
    actor, seen, files = request.actor, typed["edition"], typed["files"]
    if "answer" in request.POST:
        actions.answer(actor, alert, typed["cause"], typed["action"], files, seen=seen)
    elif "close" not in request.POST and "return" not in request.POST:
        actions.comment(actor, alert, typed["text"], files)
    elif files:
        raise InputError(_("Files go with a comment. Add that first."), field="files")
    else:
        decide = actions.close if "close" in request.POST else actions.send_back
        decide(actor, alert, typed["text"], seen=seen)


@require_safe
def file(request: PageRequest, pk: int) -> FileResponse:
    found = get_object_or_404(Attachment.objects.visible_to(request.user), pk=pk)
    return attachments.download(found)


def mail(request: PageRequest) -> HttpResponse:
    form = MailForm(posted(request), choice_of(request.user))
    if form.is_valid():
        with errors_on(form):
            choose_mail(request.actor, **form.cleaned_data)
            messages.success(request, _("Your choice is saved."))
            return redirect("alerts:inbox")
    back = reverse("alerts:inbox")
    return form_page(request, form, _("Your mail"), back=back, template="alerts/mail.html")
