from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest
from qc.permissions import MANAGE
from qc.quantities.actions.definitions import change_quantity, define_quantity, freeze_limits
from qc.quantities.forms.definition import QuantityForm
from qc.quantities.forms.periods import FreezeForm
from qc.quantities.models import Limits, Measurement, Quantity
from qc.quantities.views.common import visible_quantity

_TEMPLATE = "quantities/define.html"


@require_safe
def index(request: PageRequest) -> HttpResponse:
    newest = Measurement.objects.current().filter(quantity=OuterRef("pk")).order_by("-measured_at")
    quantities = (
        Quantity.objects.visible_to(request.user)
        .select_related("plant", "line")
        .annotate(
            last_measured=Subquery(newest.values("measured_at")[:1]),
            is_frozen=Exists(Limits.objects.filter(quantity=OuterRef("pk"))),
        )
        .order_by("plant__name", "name")
    )
    context = {"quantities": quantities, "may_add": request.user.has_role(*MANAGE.roles)}
    return render(request, "quantities/index.html", context)


def define(request: PageRequest) -> HttpResponse:
    if not request.user.has_role(*MANAGE.roles):
        raise PermissionDenied(_("Only a plant QC manager may add a quantity."))
    form = QuantityForm(posted(request), request.user)
    if form.is_valid():
        with errors_on(form):
            return redirect(define_quantity(request.actor, form.filled()))
    back = reverse("quantities:index")
    return form_page(request, form, _("New quantity"), back=back, template=_TEMPLATE)


def change(request: PageRequest, pk: int) -> HttpResponse:
    quantity = visible_quantity(request, pk)
    request.actor.require(MANAGE, quantity)
    form, title = QuantityForm(posted(request), request.user, quantity), quantity.name
    if form.is_valid():
        with errors_on(form):
            change_quantity(request.actor, form.filled(), seen=form.cleaned_data["seen"])
            return redirect(quantity)
    return form_page(request, form, title, back=quantity.get_absolute_url(), template=_TEMPLATE)


def freeze(request: PageRequest, pk: int) -> HttpResponse:
    quantity = visible_quantity(request, pk)
    request.actor.require(MANAGE, quantity)
    shown = {name: request.GET.get(name, "") for name in ("first", "last")}
    form = FreezeForm(posted(request), quantity, initial=shown | {"seen": quantity.edition})
    if form.is_valid():
        with errors_on(form):
            reason, seen = form.cleaned_data["reason"], form.cleaned_data["seen"]
            limits = freeze_limits(request.actor, quantity, form.period, reason, seen=seen)
            messages.success(request, _("The limits are frozen on %d measurements.") % limits.count)
            return redirect(quantity)
    intro = _(
        "Choose a period when the process ran as it should, with 20 measurements or more. An empty "
        "date leaves that end open. The limits then stay as they are, whatever is measured later."
    )
    if quantity.limits.exists():
        intro += " " + _(
            "They take over from the start of this period. The old ones stay on record."
        )
    return form_page(
        request,
        form,
        _("Freeze the limits of %(quantity)s") % {"quantity": quantity},
        intro=intro,
        submit=_("Freeze the limits"),
        back=quantity.get_absolute_url(),
    )
