"""The pages of an import: its file, its preview, its progress and its outcome."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRefresh

from ingrade.errors import Refused
from ingrade.imports import actions
from ingrade.imports.columns import template_query
from ingrade.imports.forms import StartForm, StoreForm, VoidForm, sent_file
from ingrade.imports.kinds import Kind
from ingrade.imports.models import Import, State
from ingrade.imports.options import OptionsForm, comparable
from ingrade.imports.shown import Shown
from ingrade.jobs.enqueue import subject_of
from ingrade.jobs.health import progress_of
from ingrade.jobs.models import Job
from ingrade.jobs.runner import run_next
from ingrade.tables import ReadOptions
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest


def start(request: PageRequest, kind: Kind, target: Any) -> HttpResponse:
    """For an app's own route. Whoever sees the target sees its imports."""
    if request.method == "POST":
        request.actor.require(kind.permission, target)
    file = sent_file(request)
    form = StartForm(posted(request), MultiValueDict({"file": [file]}) if file else None)
    if form.is_valid() and file:
        content, name = file.read(), str(file.name)
        made = actions.begin(
            request.actor, kind, target, content, name, ReadOptions(), preview=True
        )
        return _on_to(made)
    earlier = Import.objects.filter(kind_name=kind.name, target_id=target.pk)
    earlier = earlier.select_related("upload", "by").defer("upload__preview")
    columns = kind.columns(target, request.user.si)
    context = {
        "kind": kind,
        "target": target,
        "home": kind.home(target),
        "help": kind.help(target),
        "form": form,
        "columns": columns,
        "template_query": template_query(f"{target} {kind.records}", columns),
        "may_import": request.actor.may(kind.permission, target),
        "page": Paginator(earlier, 20).get_page(request.GET.get("page")),
    }
    return render(request, "imports/start.html", context)


def _on_to(found: Import) -> HttpResponse:
    """A small file's job is done at once, so that nobody watches a bar for a tenth of a second."""
    if found.upload.size <= actions.SMALL:
        run_next(Job.objects.filter(subject=subject_of(found)))
    return redirect(found)


def visible_import(request: PageRequest, pk: int) -> Import:
    visible = Import.objects.visible_to(request.user).select_related("upload", "by", "plant")
    return get_object_or_404(visible, pk=pk)


def import_page(request: PageRequest, pk: int) -> HttpResponse:
    found = visible_import(request, pk)
    kind, target = found.kind, found.target
    sent = OptionsForm(posted(request))
    storing = StoreForm(None, alerts=kind.raises_alerts, is_history=found.is_history)
    if request.method == "POST":
        request.actor.require(kind.permission, target)
        if sent.is_valid():
            try:
                _proceed(request, found, sent.options)
            except Refused as refusal:
                messages.warning(request, str(refusal))
            return _on_to(found)
    shown = Shown(found.upload, found.options, found.outcome.get("notes"))
    mapped = {column["name"] for column in shown.columns}
    context = {
        "import": found,
        "kind": kind,
        "home": kind.home(target),
        "start": kind.page(target),
        "shown": shown,
        "options": sent if sent.errors else OptionsForm.showing(found.options, mapped),
        "storing": storing,
        "jobs": progress_of(found),
        "may_import": request.actor.may(kind.permission, target),
    }
    return render(request, "imports/import.html", context)


def _proceed(request: PageRequest, found: Import, options: ReadOptions) -> None:
    """Nothing is stored under options whose preview hasn't been seen."""
    edition = request.POST.get("seen", "")
    seen = int(edition) if edition.isdecimal() and len(edition) < 9 else -1
    is_seen = found.state == State.READY and comparable(options) == comparable(found.options)
    if "store" in request.POST and is_seen:
        said = {name: name in request.POST for name in ("is_history", "remember")}
        actions.store(request.actor, found, seen=seen, **said)
        return
    actions.read_again(request.actor, found, options, seen=seen)
    if "store" in request.POST:
        messages.info(request, _("You changed how the file is read. Check it, then import it."))


@require_safe
def progress(request: PageRequest, pk: int) -> HttpResponse:
    found = visible_import(request, pk)
    if not found.is_busy:
        return HttpResponseClientRefresh()
    return render(request, "imports/progress.html", {"import": found, "jobs": progress_of(found)})


def void(request: PageRequest, pk: int) -> HttpResponse:
    found = visible_import(request, pk)
    request.actor.require(found.kind.permission, found.target)
    form = VoidForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            actions.void(request.actor, found, form.cleaned_data["reason"])
            return redirect(found)
    return form_page(
        request,
        form,
        _("Void the import of %(file)s") % {"file": found},
        intro=found.kind.void_help,
        submit=_("Void the import"),
        back=found.get_absolute_url(),
    )
