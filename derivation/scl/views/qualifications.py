from functools import partial

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from derivation.scl import drawing
from derivation.scl.actions import certifying, preparing
from derivation.scl.archive import archive_of
from derivation.scl.assessment import Assessment, Plain, assess
from derivation.scl.forms.products import ReasonForm
from derivation.scl.forms.qualification import CertifyForm, ChoicesForm
from derivation.scl.models import Certification, Qualification
from derivation.scl.permissions import CERTIFY, PREPARE
from derivation.scl.views.products import product_of
from ingrade.archives.downloads import archive_file
from ingrade.errors import Refused
from ingrade.standards.d5456 import DesignValue, Method, Property, size_table
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest


def qualification_of(request: PageRequest, pk: int) -> Qualification:
    visible = Qualification.objects.visible_to(request.user).select_related("product__plant")
    return get_object_or_404(visible, pk=pk)


def _record(qualification: Qualification) -> tuple[Assessment, Certification | None, Plain]:
    """Once certified, pages show what was signed."""
    assessed = assess(qualification)
    signed = Certification.objects.filter(qualification=qualification).first()
    return assessed, signed, signed.record if signed else assessed.record


@require_POST
def start(request: PageRequest, pk: int) -> HttpResponse:
    product = product_of(request, pk)
    try:
        return redirect(preparing.start_qualification(request.actor, product))
    except Refused as refusal:
        messages.warning(request, str(refusal))
        return redirect(product)


@require_safe
def qualification(request: PageRequest, pk: int) -> HttpResponse:
    shown = qualification_of(request, pk)
    assessed, signed, record = _record(shown)
    sets = list(shown.sets.select_related("withdrawal__by"))
    of_agency = not signed and request.actor.may(CERTIFY, shown.product)
    published = signed.issued.values if signed else {}
    context = {
        "qualification": shown,
        "product": shown.product,
        "signed": signed,
        "groups": [
            group | {"sets": [each for each in sets if each.method == group["method"]]}
            for group in record["groups"]
        ],
        "rows": [
            row | {"published": published.get(row["property"], row["design"])}
            for row in record["properties"]
        ],
        "open_count": len(assessed.open_checks),
        "withdrawn": [each for each in sets if hasattr(each, "withdrawal")],
        "optional": [method for method in Method if method not in assessed.found.tests],
        "reports": shown.reports.select_related("by").reverse(),
        "choice": shown.choices.last(),
        "may_prepare": not signed and request.actor.may(PREPARE, shown.product),
        "may_decide": of_agency and request.user.pk not in shown.preparers(),
        "of_agency": of_agency,
    }
    return render(request, "scl/qualification.html", context)


@require_safe
def working(request: PageRequest, pk: int, name: str) -> HttpResponse:
    shown, si = qualification_of(request, pk), request.user.si
    assessed, signed, record = _record(shown)
    row = next((row for row in record["properties"] if row["property"] == name), None)
    if row is None:
        raise Http404
    found = assessed.found.assignments[Property(name)]
    design = DesignValue(**row["design"]) if row["design"] else None
    design = signed.issued.values.get(Property(name)) if signed else design
    context = {
        "qualification": shown,
        "row": row,
        "design": design,
        "fits": [(fit, drawing.fit_chart(fit, si)) for fit in found.characteristic.fits],
        "shortfall": found.characteristic.shortfall,
        "volume": found.volume,
        "volume_chart": found.volume and drawing.volume_chart(found.volume, si),
        "table": size_table(design) if design and found.method.has_purposes and design.m else None,
    }
    return render(request, "scl/working.html", context)


def choices(request: PageRequest, pk: int) -> HttpResponse:
    shown = qualification_of(request, pk)
    request.actor.require(PREPARE, shown.product)
    seen = shown.choices.count()
    form = ChoicesForm(posted(request), shown.current_choices(), seen, request.user.si)
    if form.is_valid():
        with errors_on(form):
            seen, reason = form.cleaned_data["seen"], form.cleaned_data["reason"]
            preparing.choose(request.actor, shown, form.choices(), seen=seen, reason=reason)
            return redirect(shown)
    title, back = _("Choices for %s") % shown.product, shown.get_absolute_url()
    return form_page(request, form, title, back=back, template="scl/sections.html")


def waive(request: PageRequest, pk: int, key: str) -> HttpResponse:
    shown = qualification_of(request, pk)
    request.actor.require(CERTIFY, shown.product)
    form = ReasonForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            certifying.waive(request.actor, shown, key, form.cleaned_data["reason"])
            return redirect(shown)
    lines = [line for line in assess(shown).open_checks if line["key"] == key]
    intro = " ".join("{group}, {name}: {detail}".format(**line) for line in lines)
    title, back = _("Override a line of the checklist"), shown.get_absolute_url()
    return form_page(request, form, title, submit=_("Override"), back=back, intro=intro)


def certify(request: PageRequest, pk: int) -> HttpResponse:
    shown = qualification_of(request, pk)
    request.actor.require(CERTIFY, shown.product)
    assessed = assess(shown)
    today = shown.product.plant.day_of(timezone.now())
    initial = {"seen": assessed.revision, "effective_on": today}
    form = CertifyForm(posted(request), assessed, request.user.si, initial=initial)
    if form.is_valid():
        with errors_on(form):
            data = form.cleaned_data
            stated = {name: data[name] for name in ("seen", "reference", "effective_on", "note")}
            values = {name: data[name] for name in form.names}
            certifying.certify(request.actor, shown, values=values, **stated)
            messages.success(request, _("The product is certified, and its values are in force."))
            return redirect(shown.product)
    return form_page(
        request,
        form,
        _("Certify %s") % shown.product,
        submit=_("Certify"),
        back=shown.get_absolute_url(),
        template="scl/sections.html",
        intro=_("You may publish less than the tests support. Certified values never change."),
    )


@require_safe
def archive(request: PageRequest, pk: int) -> HttpResponse:
    shown = qualification_of(request, pk)
    return archive_file(partial(archive_of, shown), shown.product.organisation)
