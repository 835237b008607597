"""The running evaluation, and the formal ones."""

from datetime import datetime
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from derivation.scl.drawing import fit_chart
from ingrade.archives.downloads import archive_file
from ingrade.facts import files
from ingrade.reports import download
from ingrade.ui.charts import Chart, Pane, Series
from ingrade.ui.forms import errors_on, posted
from ingrade.ui.requests import PageRequest
from qc.models import Line
from qc.permissions import DRAFT_EVALUATION, SPEAK_FOR_AGENCY
from qc.scl.actions.evaluations import data_changed, draft_evaluation, sign_evaluation, why_not_sign
from qc.scl.archive import archive_of
from qc.scl.evaluation import wording
from qc.scl.evaluation.fits import fits_of
from qc.scl.evaluation.period import period_of
from qc.scl.evaluation.report import evaluation_pdf
from qc.scl.evaluation.running import basis_of
from qc.scl.forms.decisions import DraftForm, SignForm
from qc.scl.models import Evaluation, RunningEvaluation
from qc.scl.views.common import scl_line

_IN_THE_CONCLUSION = (None, "doubtful", "tail")


def _judged(values: list[wording.Value], si: bool) -> dict[str, Any]:
    """For scl_qc/judged.html."""
    return {
        "values": [
            {
                **value,
                "symbol": wording.symbol(value),
                "sentences": wording.sentences(value),
                "tone": "warn" if value["needs_reason"] else wording.TONES[value["verdict"]],
            }
            for value in values
        ],
        "rows": wording.table(values, si),
    }


def _margins(line: Line, running: RunningEvaluation) -> Chart | None:
    if len(running.margins) < 2:
        return None
    series = [
        Series(
            wording.symbol(value),
            [
                None if (margin := margins.get(value["property"])) is None else 100 * margin
                for _at, margins in running.margins
            ],
            "line",
            colour,
        )
        for colour, value in enumerate(running.findings["values"])
    ]
    series.append(Series(_("Published"), [0] * len(running.margins), "limit"))
    days = [line.plant.day_of(datetime.fromisoformat(at)).isoformat() for at, _m in running.margins]
    pane = Pane(_("Margin over the published value, as the data came in (%)"), series, 220, 1)
    return Chart(list(range(len(days))), _("Data up to"), [pane], ticks=days, captions=days)


def evaluations(request: PageRequest, code: str) -> HttpResponse:
    line, si = scl_line(request, code), request.user.si
    form = DraftForm(posted(request), si=si)
    if form.is_valid():
        with errors_on(form):
            reason = form.cleaned_data["reason"]
            return redirect(draft_evaluation(request.actor, line, form.chosen, reason))
    period = period_of(line)
    formal = line.evaluations.defer("data").select_related("signature__by").reverse()
    context = {
        "line": line,
        "tab": "evaluation",
        "period": period,
        "is_late": line.plant.day_of(timezone.now()) > period.due_on,
        "formal": [(each, wording.conclusion(each.findings, si)) for each in formal],
        "form": form if request.actor.may(DRAFT_EVALUATION, line) else None,
        "is_behind": True,
    }
    if running := RunningEvaluation.objects.filter(line=line, starts=period.starts).first():
        values = running.findings["values"]
        context |= {
            "running": running,
            "is_behind": running.basis != basis_of(line),
            "conclusion": wording.conclusion(running.findings, si),
            "warnings": [
                wording.warning_text(v) for v in values if v["warning"] not in _IN_THE_CONCLUSION
            ],
            "judged": _judged(values, si),
            "chart": _margins(line, running),
        }
    return render(request, "scl_qc/evaluations.html", context)


def _visible(request: PageRequest, code: str, number: int) -> Evaluation:
    return get_object_or_404(scl_line(request, code).evaluations, number=number)


def evaluation_page(request: PageRequest, code: str, number: int) -> HttpResponse:
    evaluation, si = _visible(request, code, number), request.user.si
    form = SignForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            sign_evaluation(request.actor, evaluation, form.cleaned_data["note"])
            messages.success(request, _("%s is signed and frozen.") % evaluation)
            return redirect(evaluation)
    findings, is_signed = evaluation.findings, evaluation.is_signed
    refusal = "" if is_signed else why_not_sign(evaluation)
    may_sign = not (is_signed or refusal) and request.actor.may(SPEAK_FOR_AGENCY, evaluation.line)
    context = {
        "line": evaluation.line,
        "tab": "evaluation",
        "evaluation": evaluation,
        "conclusion": wording.conclusion(findings, si),
        "judged": _judged(findings["values"], si),
        "rejudged": findings["reduction"] and _judged(findings["reduction"]["values"], si),
        "exclusions": wording.exclusions(evaluation.data, findings),
        "fits": [
            (wording.symbol(value), value["kept"]["distribution"], fit, fit_chart(fit, si))
            for value, fits in fits_of(findings, evaluation.data)
            for fit in fits
        ],
        "refusal": refusal,
        "changed_since": is_signed and data_changed(evaluation),
        "form": form if may_sign else None,
    }
    return render(request, "scl_qc/evaluation.html", context)


@require_safe
def evaluation_file(request: PageRequest, code: str, number: int) -> HttpResponse:
    evaluation = _visible(request, code, number)
    if evaluation.is_signed:
        content = files.path_of(evaluation.signature.file_digest).read_bytes()
    else:
        content = evaluation_pdf(evaluation, None)
    return download(content, f"{code}-evaluation-{number}.pdf")


@require_safe
def archive(request: PageRequest, code: str, number: int) -> HttpResponse:
    evaluation = _visible(request, code, number)
    return archive_file(partial(archive_of, evaluation), evaluation.line.organisation)
