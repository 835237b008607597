"""Looking a lot up, and shipping it."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ingrade.alerts.models import Alert
from ingrade.ui.forms import errors_on, form_page, posted, use_zone
from ingrade.ui.requests import PageRequest
from qc.actions.lots import correct_lot
from qc.actions.shipping import dispose, record_shipment
from qc.clearance import clearances, unknown_lot
from qc.forms.lots import DispositionForm, LotCorrectionForm, LotForm, ShipmentForm
from qc.models import Lot, Sample
from qc.models.lots import lot_key
from qc.permissions import ENTER_TESTS


def _visible(request: PageRequest, pk: int) -> Lot:
    lots = Lot.objects.visible_to(request.user).select_related("line__plant", "line__grade")
    return get_object_or_404(lots, pk=pk)


@require_safe
def look_up(request: PageRequest) -> HttpResponse:
    number = request.GET.get("number", "").strip()[:200]
    lots = Lot.objects.visible_to(request.user).filter(key=lot_key(number))
    found = [(lot, clearances(lot.line, [lot])[0]) for lot in lots.select_related("line")[:20]]
    samples = Sample.objects.visible_to(request.user).current()
    context = {
        "number": number,
        "now": timezone.now(),
        "found": sorted(found, key=lambda pair: pair[1].may_ship),
        "unknown": unknown_lot() if number and not found else None,
        "named_by": None if found else samples.filter(mentions__key=lot_key(number)).first(),
    }
    return render(request, "qc/look_up.html", context)


def lot_page(request: PageRequest, pk: int) -> HttpResponse:
    lot = _visible(request, pk)
    line = lot.line
    is_disposing = "outcome" in request.POST
    shipment = ShipmentForm(None if is_disposing else posted(request))
    use_zone(shipment, line.plant.zone)
    if shipment.is_valid():
        with errors_on(shipment):
            record_shipment(request.actor, lot, **shipment.cleaned_data)
            return redirect(lot)
    disposition = DispositionForm(request.POST if is_disposing else None, line.lots.filter(pk=pk))
    if disposition.is_valid():
        with errors_on(disposition):
            dispose(request.actor, line, **disposition.cleaned_data)
            return redirect(lot)
    episodes = [hold.episode for hold in lot.holds.select_related("episode")]
    context = {
        "line": line,
        "tab": "lots",
        "lot": lot,
        "clearance": clearances(line, [lot])[0],
        "alerts": Alert.objects.filter(key__in=[line.kind.alert_key(e) for e in episodes]),
        "shipment": shipment,
        "disposition": disposition,
        "shipments": lot.shipments.select_related("by"),
        "may_enter": request.actor.may(ENTER_TESTS, line),
    }
    return render(request, "qc/lot.html", context | line.kind.tests_of(lot))


def correct(request: PageRequest, pk: int) -> HttpResponse:
    lot = _visible(request, pk)
    request.actor.require(ENTER_TESTS, lot.line)
    initial = {"seen": lot.edition} | {name: getattr(lot, name) for name in LotForm.base_fields}
    form = LotCorrectionForm(posted(request), initial=initial)
    use_zone(form, lot.line.plant.zone)
    if form.is_valid():
        with errors_on(form):
            correct_lot(request.actor, lot, **form.cleaned_data)
            return redirect(lot)
    title = _("Correct lot %(lot)s") % {"lot": lot}
    return form_page(request, form, title, back=lot.get_absolute_url())
