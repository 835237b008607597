from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_safe

from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest
from ingrade.ui.uploads import ReadOptionsForm
from qc.permissions import ENTER_TESTS
from qc.quantities.actions.imports import import_measurements, void_import
from qc.quantities.actions.measurements import correct_measurement, void_measurement
from qc.quantities.forms.measurements import CorrectionForm, ImportForm, VoidForm
from qc.quantities.models import Measurement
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
                count = void_import(request.actor, measurement.batch, reason)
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


def import_file(request: PageRequest, pk: int) -> HttpResponse:
    quantity = visible_quantity(request, pk)
    request.actor.require(ENTER_TESTS, quantity)
    form = ImportForm(posted(request), request.FILES, quantity)
    reading = ReadOptionsForm(posted(request))
    if form.is_valid() and reading.is_valid():
        given, file = form.cleaned_data, form.cleaned_data["file"]
        said = {"column": given.get("values", ""), "unit": given.get("unit", "")}
        with errors_on(form, reading):
            done = import_measurements(
                request.actor, quantity, file.read(), file.name, reading.options(), **said
            )
            stored = ngettext("Stored %s measurement.", "Stored %s measurements.", done.stored)
            messages.success(request, stored % f"{done.stored:,}")
            repeats = [_("Left out, as they are already stored: %s.") % f"{done.repeats:,}"]
            if notes := [*(repeats if done.repeats else ()), *done.notes]:
                messages.info(request, " ".join(notes))
            return redirect(f"{quantity.get_absolute_url()}?first=")
    return form_page(
        request,
        form,
        _("Import measurements of %(quantity)s") % {"quantity": quantity},
        submit=_("Import"),
        back=quantity.get_absolute_url(),
        template="quantities/import.html",
        quantity=quantity,
        reading=reading,
    )
