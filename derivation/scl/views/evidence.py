"""The sets of specimens and the reports that a qualification rests on."""

from decimal import Decimal
from functools import partial

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from derivation.scl.actions import preparing
from derivation.scl.forms.products import ReasonForm
from derivation.scl.forms.qualification import ReportForm, SetForm
from derivation.scl.models import LabReport, SpecimenSet
from derivation.scl.permissions import PREPARE
from derivation.scl.specimen_files import LABELS, dimension_of, extra_columns, read_specimens
from derivation.scl.views.qualifications import qualification_of
from ingrade.facts import files
from ingrade.imports.columns import Expected, common
from ingrade.imports.exports import table_download
from ingrade.imports.reading import Reading
from ingrade.reports import Sheet, download
from ingrade.standards.d5456 import Method, Purpose
from ingrade.standards.units import BASE_UNITS
from ingrade.ui import figures
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest


def upload(request: PageRequest, pk: int, name: str) -> HttpResponse:
    shown = qualification_of(request, pk)
    request.actor.require(PREPARE, shown.product)
    if name not in list(Method):
        raise Http404
    method = Method(name)
    last = shown.sets.values("tested_on", "witness").last()
    purpose = (
        Purpose.OTHER_SIZE if request.POST.get("purpose") == Purpose.OTHER_SIZE else Purpose.BASE
    )
    read = partial(read_specimens, method=method, purpose=purpose)
    expected = _expected([*method.columns, *extra_columns(method)])
    reading = Reading(request, f"{method.value}_specimens", read, expected)
    form = SetForm(posted(request), reading.files or None, method, request.user.si, initial=last)
    if reading.accepts(form):
        with reading.storing(form):
            data = dict(form.cleaned_data)
            file = data.pop("file")
            added = preparing.add_set(
                request.actor,
                shown,
                file.read(),
                file.name,
                reading.options,
                method=method,
                **data,
            )
            messages.success(request, _("Stored %d specimens.") % len(added.specimens))
            for note in added.notes:
                messages.info(request, note)
            return redirect(shown)
    columns = [
        (column, LABELS[column], BASE_UNITS[dimension_of(column)], column in method.columns)
        for column in (*method.columns, *extra_columns(method))
    ]
    return form_page(
        request,
        form,
        _("%s: add a set of specimens") % method.label,
        submit=_("Store the set"),
        back=shown.get_absolute_url(),
        template="scl/upload.html",
        reading=reading,
        columns=columns,
        method=method,
    )


def _expected(names: list[str]) -> list[Expected]:
    return [*common("piece"), *(Expected(n, unit=BASE_UNITS[dimension_of(n)]) for n in names)]


@require_safe
def export(request: PageRequest, pk: int, ending: str) -> HttpResponse:
    shown = get_object_or_404(SpecimenSet.objects.visible_to(request.user), pk=pk)
    names = [name for name in LABELS if name in shown.results]
    columns = ([v if v is None else Decimal(repr(v)) for v in shown.results[n]] for n in names)
    rows = zip(shown.specimens, *columns, strict=True)
    sheet = Sheet(shown.series.method.label, [each.header for each in _expected(names)], rows)
    return table_download(sheet, shown.file_name.rsplit(".", 1)[0], ending)


def specimen_set(request: PageRequest, pk: int) -> HttpResponse:
    shown = get_object_or_404(SpecimenSet.objects.visible_to(request.user), pk=pk)
    qualification, si = shown.qualification, request.user.si
    form = ReasonForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            preparing.withdraw_set(request.actor, shown, form.cleaned_data["reason"])
            return redirect(qualification)
    method = shown.series.method
    names = [n for n in (*method.columns, *extra_columns(method)) if n in shown.results]
    columns = [_column(name, shown.results[name], si) for name in names]
    may_change = request.actor.may(PREPARE, qualification.product)
    context = {
        "set": shown,
        "qualification": qualification,
        "headers": [column[0] for column in columns],
        "rows": list(zip(shown.specimens, *(column[1:] for column in columns), strict=True)),
        "form": form,
        "may_withdraw": may_change and not qualification.is_certified,
    }
    return render(request, "scl/set.html", context)


def _column(name: str, values: list[float | None], si: bool) -> list[str]:
    """Its header, then its figures."""
    kind = "moe" if name == "moe" else dimension_of(name)
    if kind in ("percent", "number"):
        cells = [figures.GAP if value is None else f"{value:g}" for value in values]
        return [f"{LABELS[name]}{' (%)' * (kind == 'percent')}", *cells]
    header = f"{LABELS[name]} ({figures.unit_label(kind, si)})"
    return [header, *(figures.number(value, kind, si) for value in values)]


def report(request: PageRequest, pk: int) -> HttpResponse:
    shown = qualification_of(request, pk)
    request.actor.require(PREPARE, shown.product)
    form = ReportForm(posted(request), request.FILES or None)
    if form.is_valid():
        with errors_on(form):
            data = dict(form.cleaned_data)
            if file := data.pop("file"):
                data |= {"content": file.read(), "file_name": file.name}
            preparing.add_report(request.actor, shown, **data)
            return redirect(shown)
    intro = _("InGrade records the result and doesn't compute it. The last on a topic counts.")
    back = shown.get_absolute_url()
    return form_page(
        request, form, _("Record a report"), submit=_("Record"), back=back, intro=intro
    )


@require_safe
def original(request: PageRequest, pk: int, model: type[SpecimenSet | LabReport]) -> HttpResponse:
    kept = model.objects.visible_to(request.user).exclude(file_digest="").filter(pk=pk)
    found = kept.values_list("file_digest", "file_name").first()
    if found is None or not files.path_of(found[0]).exists():
        raise Http404
    return download(files.path_of(found[0]).read_bytes(), found[1])
