from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from ingrade.ui.figures import plant_time
from ingrade.ui.forms import errors_on, form_page, posted, use_zone
from ingrade.ui.requests import PageRequest
from qc import permissions
from qc.actions import cycle, holds
from qc.forms.correction import ReasonForm
from qc.forms.decisions import CorrectiveActionForm, WitnessForm
from qc.models import Episode
from qc.views.common import needs_letter, visible_line


def corrective_action(request: PageRequest, code: str) -> HttpResponse:
    line = visible_line(request, code)
    request.actor.require(permissions.ENTER_TESTS, line)
    form = CorrectiveActionForm(posted(request))
    use_zone(form, line.plant.zone)
    if form.is_valid():
        with errors_on(form):
            cycle.record_corrective_action(request.actor, line, **form.cleaned_data)
            return redirect(line)
    title = _("Corrective action on %(line)s") % {"line": line}
    return form_page(request, form, title, submit=_("Record"), back=line.get_absolute_url())


def witness(request: PageRequest, code: str) -> HttpResponse:
    line = visible_line(request, code)
    by_letter = needs_letter(request, line)
    samples = cycle.awaiting_witness(line)
    if not samples:
        messages.error(request, _("No passed qualification sample awaits its witness."))
        return redirect(line)
    form = WitnessForm(posted(request), request.FILES, samples, by_letter=by_letter)
    if form.is_valid():
        sample = form.samples[form.cleaned_data["sample"]]
        with errors_on(form):
            cycle.witness(request.actor, sample, form.cleaned_data["note"], form.the_letter())
            return redirect(line)
    title = _("Witness the qualification of %(line)s") % {"line": line}
    return form_page(request, form, title, submit=_("Record"), back=line.get_absolute_url())


def lift_hold(request: PageRequest, pk: int) -> HttpResponse:
    episode = get_object_or_404(Episode.objects.visible_to(request.user), pk=pk)
    line = episode.line
    request.actor.require(permissions.LIFT_HOLD, line)
    form = ReasonForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            holds.lift_hold(request.actor, episode, form.cleaned_data["reason"])
            messages.success(request, _("The hold is lifted, and the agency is told."))
            return redirect(line)
    values = {"line": line, "since": plant_time(episode.hold_from, line.plant)}
    return form_page(
        request,
        form,
        _("Lift the hold on %(line)s since %(since)s") % values,
        submit=_("Lift the hold"),
        back=line.get_absolute_url(),
        template="qc/lift_hold.html",
        line=line,
        episode=episode,
        changed=line.samples.changed_since(episode.raised_at),
        late=holds.entered_late(episode).select_related("recorded_by").order_by("-tested_at")[:50],
        calibrations=holds.calibrations_voided(episode).select_related("by", "calibration"),
    )
