from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from derivation.scl.actions.products import create_product, report_process_change
from derivation.scl.actions.values import open_from_certificate
from derivation.scl.assessment import kind_of
from derivation.scl.forms.certificate import CertificateForm
from derivation.scl.forms.products import ProcessChangeForm, ProductForm
from derivation.scl.models import Product
from derivation.scl.permissions import CERTIFY, PREPARE
from derivation.scl.standing import products_with_standing
from ingrade.standards.d5456 import Property, size_table
from ingrade.ui.forms import errors_on, form_page, offer, posted
from ingrade.ui.registry import render_panels
from ingrade.ui.requests import PageRequest


def product_of(request: PageRequest, pk: int) -> Product:
    return get_object_or_404(
        Product.objects.visible_to(request.user).select_related("plant"), pk=pk
    )


@require_safe
def index(request: PageRequest) -> HttpResponse:
    visible = products_with_standing(request.user)
    rows = []
    for product in visible.prefetch_related("versions").order_by("plant__name", "name"):
        history = product.history()
        values = history[-1].values if history else {}
        rows.append({"product": product, **{name.value: v for name, v in values.items()}})
    context = {"rows": rows, "may_add": PREPARE.plants(request.user).exists()}
    return render(request, "scl/index.html", context)


def add(request: PageRequest) -> HttpResponse:
    request.actor.require_role(PREPARE)
    form = ProductForm(posted(request))
    offer(form, "plant", PREPARE.plants(request.user))
    if form.is_valid():
        with errors_on(form):
            return redirect(create_product(request.actor, **form.cleaned_data))
    return form_page(request, form, _("Add a product"), back=reverse("scl:index"))


@require_safe
def product(request: PageRequest, pk: int, version: int | None = None) -> HttpResponse:
    product = product_of(request, pk)
    current = product.values_at()
    shown = current if version is None else product.versions.filter(version=version).first()
    if version is not None and shown is None:
        raise Http404
    values = list(shown.values.values()) if shown else []
    context = {
        "product": product,
        "shown": shown,
        "is_current": shown == current,
        "values": [(value, kind_of(value.property)) for value in values],
        "tables": [
            size_table(v) for v in values if v.property in (Property.BENDING, Property.TENSION)
        ],
        "versions": product.versions.select_related("by", "certification").reverse(),
        "changes": product.process_changes.select_related("by").reverse(),
        "change": product.open_change(),
        "under_way": product.qualifications.filter(certification=None).first(),
        "may_prepare": request.actor.may(PREPARE, product),
        "may_certify": request.actor.may(CERTIFY, product),
        "panels": render_panels("scl_product", request, product),
    }
    return render(request, "scl/product.html", context)


def certificate(request: PageRequest, pk: int) -> HttpResponse:
    product = product_of(request, pk)
    request.actor.require(CERTIFY, product)
    form = CertificateForm(posted(request), product, request.user.si)
    if form.is_valid():
        with errors_on(form):
            stated = {name: form.cleaned_data[name] for name in form.general}
            open_from_certificate(request.actor, product, form.values(), **stated)
            messages.success(request, _("The certificate's values are in force."))
            return redirect(product)
    return form_page(
        request,
        form,
        _("Open %s from its certificate") % product,
        submit=_("Put the values in force"),
        back=product.get_absolute_url(),
        template="scl/sections.html",
    )


def change(request: PageRequest, pk: int) -> HttpResponse:
    product = product_of(request, pk)
    request.actor.require(PREPARE, product)
    today = product.plant.day_of(timezone.now())
    form = ProcessChangeForm(posted(request), initial={"changed_on": today})
    if form.is_valid():
        with errors_on(form):
            report_process_change(request.actor, product, **form.cleaned_data)
            return redirect(product)
    title = _("Record a change to the process of %s") % product
    return form_page(request, form, title, submit=_("Record"), back=product.get_absolute_url())
