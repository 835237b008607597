from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from derivation.scl.models import Product
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest
from qc.permissions import SET_UP_LINE
from qc.scl.actions.lines import create_line
from qc.scl.forms.decisions import LineForm


def new_line(request: PageRequest, pk: int) -> HttpResponse:
    product = get_object_or_404(Product.objects.visible_to(request.user), pk=pk)
    request.actor.require(SET_UP_LINE, product)
    form = LineForm(posted(request), initial={"starts_on": product.plant.day_of(timezone.now())})
    if form.is_valid():
        with errors_on(form):
            line = create_line(request.actor, product, **form.cleaned_data)
            message = _("Fit this plan to your manufacturing standard, and have it approved.")
            messages.success(request, message)
            return redirect("qc:plan", line.code)
    title = _("Start daily quality assurance of %s") % product
    return form_page(request, form, title, submit=_("Start"), back=product.get_absolute_url())
