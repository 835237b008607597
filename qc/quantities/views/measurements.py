from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ingrade.imports.actions import import_of
from ingrade.imports.actions import void as void_whole
from ingrade.imports.views.flow import start
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest
from qc.permissions import ENTER_TESTS
from qc.quantities.actions.imports import void_import
from qc.quantities.actions.measurements import correct_measurement, void_measurement
from qc.quantities.forms.measurements import CorrectionForm, VoidForm
from qc.quantities.importers import MEASUREMENTS
from qc.quantities.models import Import, Measurement
from qc.quantities.views.common import visible_quantity
from qc.quantities.views.rows import row_of


def _visible(request: PageRequest, pk: int) -> Measurement:
    visible = Measurement.objects.visible_to(request.user)
    return get_object_or_404(visible.select_related("quantity__plant"), pk=pk)


@require_safe
def measurement_page(request: PageRequest, pk: int) -> HttpResponse:
    measurement = _visible(request, pk)
    quantity = measurement.quantity
    context = {
        "quantity": quantity,
        "measurement": measurement,
        "latest": row_of(measurement, list(quantity.limits.all())),
        "versions": measurement.versions().select_related("recorded_by"),
        "may_change": measurement.is_current and request.actor.may(ENTER_TESTS, quantity),
    }
    return render(request, "quantities/measurement.html", context)


def correct(request: PageRequest, pk: int) -> HttpResponse:
    old = _visible(request, pk)
    request.actor.require(ENTER_TESTS, old.quantity)
    form = CorrectionForm(posted(request), old)
    if form.is_valid():
        with errors_on(form):
            reason = form.cleaned_data["reason"]
            return redirect(correct_measurement(request.actor, old, form.entry, reason))
    return form_page(
        request,
        form,
        _("%(quantity)s: correct %(time)s") % {"quantity": old.quantity, "time": old},
        intro=_("The old values stay on record. Frozen limits don't move."),
        submit=_("Store the correction"),
        back=old.get_absolute_url(),
        template="quantities/correct.html",
    )


def void(request: PageRequest, pk: int) -> HttpResponse:
    measurement = _visible(request, pk)
    request.actor.require(ENTER_TESTS, measurement.quantity)
    form = VoidForm(posted(request), measurement)
    if form.is_valid():
        with errors_on(form):
            reason = form.cleaned_data["reason"]
            if measurement.batch and form.cleaned_data["whole_import"]:
                count = _void_whole(request, measurement.batch, reason)
                messages.info(request, _("Measurements voided: %s.") % f"{count:,}")
            else:
                void_measurement(request.actor, measurement, reason)
                messages.info(request, _("The measurement of %s is void.") % measurement)
            return redirect(measurement.quantity)
    return form_page(
        request,
        form,
        _("%(quantity)s: void %(time)s") % {"quantity": measurement.quantity, "time": measurement},
        intro=_("The measurement stays on record and leaves the chart. Frozen limits don't move."),
        submit=_("Void the measurement"),
        back=measurement.get_absolute_url(),
    )


def _void_whole(request: PageRequest, batch: Import, reason: str) -> int:
    found = import_of(MEASUREMENTS, batch.quantity, [batch.pk])
    if found is None:
        return void_import(request.actor, batch, reason)
    void_whole(request.actor, found, reason)
    return int(found.outcome["voided"])


def import_file(request: PageRequest, pk: int) -> HttpResponse:
    return start(request, MEASUREMENTS, visible_quantity(request, pk))
