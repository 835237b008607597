from django import forms
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from ingrade.alerts import actions
from ingrade.alerts.kinds import render_evidence
from ingrade.alerts.models import Alert
from ingrade.ui.forms import edition_field, errors_on, posted, text_area
from ingrade.ui.requests import PageRequest


class NoteForm(forms.Form):
    text = text_area(_("Comment"))
    edition = edition_field()


@require_safe
def inbox(request: PageRequest) -> HttpResponse:
    closed = request.GET.get("state") == "closed"
    alerts = Alert.objects.visible_to(request.user).select_related("plant", "organisation")
    alerts = alerts.filter(closed_at__isnull=not closed)
    pages = Paginator(alerts.order_by("-closed_at") if closed else alerts, 50)
    page = pages.get_page(request.GET.get("page"))
    return render(request, "alerts/inbox.html", {"page": page, "closed": closed})


def review(request: PageRequest, pk: int) -> HttpResponse:
    alert = get_object_or_404(Alert.objects.visible_to(request.user), pk=pk)
    form = NoteForm(posted(request), initial={"edition": alert.edition})
    if form.is_valid():
        text, seen = form.cleaned_data["text"], form.cleaned_data["edition"]
        with errors_on(form):
            if "close" in request.POST:
                actions.close(request.actor, alert, text, seen=seen)
            else:
                actions.comment(request.actor, alert, text)
            return redirect(alert)
    context = {
        "alert": alert,
        "evidence": render_evidence(request, alert),
        "notes": alert.notes.select_related("by"),
        "form": form,
        "may_comment": request.actor.may(actions.COMMENT, alert),
        "may_close": request.actor.may(actions.CLOSE, alert) and not alert.closed_at,
    }
    return render(request, "alerts/alert.html", context)
