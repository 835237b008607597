from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from derivation.actions.data_sets import void_data_set
from derivation.file_rows import sheet_of
from derivation.forms.data_sets import CorrectionForm, UploadForm
from derivation.forms.decisions import ReasonForm
from derivation.forms.files import reading_for
from derivation.models import DataSet
from derivation.permissions import KEEP_DATA
from derivation.views.common import visible_data_set
from ingrade.imports.exports import table_download
from ingrade.tables import ReadOptions
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest

_TEMPLATE = "derivation/upload.html"


def upload(request: PageRequest) -> HttpResponse:
    if not KEEP_DATA.organisations(request.user).exists():
        raise PermissionDenied(_("Only an agency's engineers and inspectors may store a data set."))
    reading = reading_for(request)
    form = UploadForm(posted(request), reading.files, request.user)
    if reading.accepts(form):
        with reading.storing(form):
            agency = form.cleaned_data["agency"]
            return _stored(request, form.store(request.actor, agency, reading.options))
    title, back = _("Upload a data set"), reverse("derivation:data_sets")
    return form_page(
        request, form, title, submit=_("Store"), back=back, template=_TEMPLATE, reading=reading
    )


def correct(request: PageRequest, pk: int) -> HttpResponse:
    old = visible_data_set(request, pk)
    request.actor.require(KEEP_DATA, old)
    as_before = {
        "options": ReadOptions(**old.read_options),
        "stored": (old.file_digest, old.file_name),
    }
    reading = reading_for(request, **as_before)
    form = CorrectionForm(posted(request), reading.files, request.user, old)
    if reading.accepts(form):
        with reading.storing(form):
            why = {"supersedes": old, "reason": form.cleaned_data["reason"]}
            new = form.store(request.actor, old.organisation, reading.options, **why)
            if old.exclusions.in_force().exists() and not new.exclusions.exists():
                messages.warning(request, _("The pieces differ, so no exclusion was carried over."))
            return _stored(request, new)
    title, back = _("Correct %s") % old, old.get_absolute_url()
    return form_page(
        request, form, title, submit=_("Store"), back=back, template=_TEMPLATE, reading=reading
    )


@require_safe
def export(request: PageRequest, pk: int, ending: str) -> HttpResponse:
    data_set = visible_data_set(request, pk)
    return table_download(sheet_of(data_set), data_set.name, ending)


def _stored(request: PageRequest, data_set: DataSet) -> HttpResponse:
    messages.success(request, _("Pieces stored: %s.") % f"{data_set.piece_count:,}")
    for note in data_set.notes:
        messages.info(request, note)
    return redirect(data_set)


def void(request: PageRequest, pk: int) -> HttpResponse:
    data_set = visible_data_set(request, pk)
    request.actor.require(KEEP_DATA, data_set)
    form = ReasonForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            void_data_set(request.actor, data_set, form.cleaned_data["reason"])
            return redirect(data_set)
    return form_page(
        request,
        form,
        _("Void %s") % data_set,
        submit=_("Void"),
        back=data_set.get_absolute_url(),
        intro=_("Its pieces stay on record, but nothing new can rest on them. This is for good."),
    )
