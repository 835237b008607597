from functools import partial

from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from derivation.archive import archive_of
from derivation.jobs import WORKBOOK_JOB
from derivation.models import Derivation
from derivation.submission.document import submission
from derivation.submission.workbook import workbook_of
from derivation.views.common import computed_derivation, derivation_tab
from ingrade.archives.downloads import archive_file
from ingrade.facts.files import path_of
from ingrade.jobs.enqueue import enqueue
from ingrade.jobs.health import Progress, progress_of
from ingrade.reports import download, pdf
from ingrade.ui.requests import PageRequest

# A workbook of more pieces takes over a few seconds, so a job makes it.
_AT_ONCE = 8000


def _name(derivation: Derivation, ending: str) -> str:
    return f"D1990 {derivation.species} {derivation.pk}.{ending}"


def report_of(derivation: Derivation) -> HttpResponse:
    return download(pdf(submission(derivation)), _name(derivation, "pdf"))


def workbook_if_ready(derivation: Derivation) -> HttpResponse | None:
    if hasattr(derivation, "workbook"):
        content = path_of(derivation.workbook.digest).read_bytes()
    elif sum(data_set.piece_count for data_set in derivation.data_sets.all()) <= _AT_ONCE:
        content = workbook_of(derivation)
    else:
        if progress_of(derivation) == Progress.DONE:
            enqueue(WORKBOOK_JOB, derivation, derivation=derivation.pk)
        return None
    return download(content, _name(derivation, "xlsx"))


def report(request: PageRequest, pk: int) -> HttpResponse:
    return report_of(computed_derivation(request, pk))


def workbook(request: PageRequest, pk: int) -> HttpResponse:
    ready = workbook_if_ready(computed_derivation(request, pk))
    return ready or redirect("derivation:workbook_wait", pk)


def workbook_wait(request: PageRequest, pk: int) -> HttpResponse:
    derivation = computed_derivation(request, pk)
    return derivation_tab(request, derivation, "workbook", "", jobs=progress_of(derivation))


@require_safe
def archive(request: PageRequest, pk: int) -> HttpResponse:
    derivation = computed_derivation(request, pk)
    return archive_file(partial(archive_of, derivation), derivation.organisation)
