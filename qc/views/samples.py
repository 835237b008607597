from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ingrade.imports.views.flow import start
from ingrade.standards import msr
from ingrade.standards.msr.samples import judge_pieces
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest
from qc.actions.samples import correct_sample, void_sample
from qc.doubts import pieces_needed
from qc.forms.correction import CorrectionForm, ReasonForm
from qc.importers import SAMPLES
from qc.models import Result, Sample
from qc.permissions import ENTER_TESTS
from qc.sample_table import to_piece
from qc.views.common import visible_line
from qc.views.line import entry_context
from qc.wording import badge_of
from qc.working import steps_of


def visible_sample(request: PageRequest, uuid: UUID) -> Sample:
    samples = Sample.objects.visible_to(request.user).published()
    return get_object_or_404(samples.select_related("line__plant", "line__grade"), uuid=uuid)


@require_safe
def sample_page(request: PageRequest, uuid: UUID) -> HttpResponse:
    sample = visible_sample(request, uuid)
    line = sample.line
    is_judged = sample.is_current and not line.pending
    result = Result.objects.filter(sample=sample).first() if is_judged else None
    context = {
        "result": result,
        "badge": badge_of(result, result.version.plan) if result else None,
        "working": steps_of(result) if result else None,
        "pieces": piece_rows(sample, result),
    }
    return render(request, "qc/sample.html", sample_context(request, sample) | context)


def sample_context(request: PageRequest, sample: Sample) -> dict[str, Any]:
    line = sample.line
    return {
        "line": line,
        "sample": sample,
        "versions": sample.versions().select_related("recorded_by"),
        "may_change": sample.is_current and request.actor.may(ENTER_TESTS, line),
    }


def piece_rows(sample: Sample, result: Result | None) -> list[dict[str, Any]]:
    """For qc/pieces.html. Only a judged sample has its pieces marked."""
    plan = (result.version if result else sample.line.plan_version()).plan
    mode, stored = msr.Mode(sample.mode), list(sample.pieces.all())
    test = (mode, sample.line.beam(plan.span), msr.Gauge(sample.gauge))
    pieces = [to_piece(piece.readings, piece.broke, *test) for piece in stored]
    flags = judge_pieces(msr.Samples.of([msr.Sample(0, 0, pieces, mode=mode)]), plan)
    return [
        {"piece": piece, "values": values}
        | ({"low": low, "broken": broken, "carried": carried} if result else {})
        for piece, values, low, broken, carried in zip(stored, pieces, *flags, strict=True)
    ]


def correct(request: PageRequest, uuid: UUID) -> HttpResponse:
    sample = visible_sample(request, uuid)
    request.actor.require(ENTER_TESTS, sample.line)
    least = pieces_needed(sample.line.plan_version().plan, msr.Purpose(sample.purpose))
    if sample.pieces.filter(broke=True).exists():
        least += 1  # room for a piece tested in place of a broken one
    form = CorrectionForm(posted(request), sample, least=least, si=request.user.si)
    if form.is_valid():
        reason, key = form.cleaned_data["reason"], form.cleaned_data["key"]
        with errors_on(form):
            new = correct_sample(request.actor, sample, form.entry, reason, key=key)
            return redirect(f"{sample.line.get_absolute_url()}?stored={new.uuid}")
    context = {"line": sample.line, "sample": sample}
    return render(request, "qc/correct.html", entry_context(form) | context)


def void(request: PageRequest, uuid: UUID) -> HttpResponse:
    sample = visible_sample(request, uuid)
    request.actor.require(ENTER_TESTS, sample.line)
    form = ReasonForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            void_sample(request.actor, sample, form.cleaned_data["reason"])
            messages.info(request, _("Sample %(sample)s is void.") % {"sample": sample})
            return redirect(sample.line)
    return form_page(
        request,
        form,
        _("Void sample %(sample)s of %(line)s") % {"sample": sample, "line": sample.line},
        intro=_("The sample stays on record and leaves the checks. A hold that it caused stays."),
        submit=_("Void the sample"),
        back=sample.get_absolute_url(),
    )


def import_file(request: PageRequest, code: str) -> HttpResponse:
    return start(request, SAMPLES, visible_line(request, code))
