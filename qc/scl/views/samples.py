from collections.abc import Iterator
from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ingrade.standards.d5456.control import Measure, QaTest
from ingrade.standards.steps import OURS, Step
from ingrade.ui.forms import errors_on, posted
from ingrade.ui.requests import PageRequest
from qc.actions.samples import correct_sample
from qc.models import Sample
from qc.models.lots import lot_key
from qc.permissions import ENTER_TESTS
from qc.scl import wording
from qc.scl.doubts import pieces_needed
from qc.scl.forms.entry import CorrectionForm
from qc.scl.forms.plans import LIMITS
from qc.scl.models import SclResult
from qc.scl.program import Program, plan_of
from qc.scl.records import Records, tester_of
from qc.scl.standing import entry_url
from qc.scl.views.tables import badge_of
from qc.views.samples import sample_context, visible_sample


@require_safe
def sample_page(request: PageRequest, uuid: UUID) -> HttpResponse:
    sample = visible_sample(request, uuid)
    line, tester = sample.line, tester_of(sample)
    is_judged = sample.is_current and not line.pending
    result = SclResult.objects.filter(sample=sample).first() if is_judged else None
    context = {
        "result": result,
        "badge": badge_of(result) if result else None,
        "causes": wording.causes_text(result.causes) if result else "",
        "working": list(_steps(result)) if result else None,
        "lot": line.lots.filter(key=lot_key(sample.lots[0])).first(),
        "tester": tester,
        "is_qualified": Records(line).is_qualified(tester, line.plant.day_of(sample.tested_at)),
        **_pieces(sample, result, request.user.si),
    }
    return render(request, "scl_qc/sample.html", sample_context(request, sample) | context)


def _pieces(sample: Sample, result: SclResult | None, si: bool) -> dict[str, Any]:
    measures = QaTest(sample.mode).measures
    figures = result.figures if result else {}
    adjusted = {name: iter(each["adjusted"]) for name, each in figures.items()}
    rows = []
    for piece in sample.pieces.all():
        cells = []
        for measure in measures:
            raw = piece.readings.get(measure)
            value = next(adjusted[measure]) if raw and result else None
            cells += [str(raw or ""), wording.number(value, measure, si)]
        rows.append({"piece": piece, "cells": cells})
    headings = [
        text
        for m in measures
        for text in (
            _("%s, as entered") % wording.MEASURES[m],
            _("Adjusted (%s)") % wording.unit_label(m, si),
        )
    ]
    means = [wording.number(figures.get(m, {}).get("mean"), m, si) for m in measures]
    return {"headings": headings, "pieces": rows, "means": means}


def _steps(result: SclResult) -> Iterator[Step]:
    plan = plan_of(result.version)
    for measure in (m for m in Measure if m in result.figures):
        found, limits = result.figures[measure], plan.limits[measure]
        name, unit = wording.MEASURES[measure], "%" if measure.dimension == "percent" else "psi"
        inputs = {_("pieces"): len(found["adjusted"]), _("ratio"): float(limits.ratio)}
        title, formula = _("%s: adjusted mean") % name, _("the mean of each result × the ratio")
        yield Step(title, "D5456 10.4.2.5", inputs, found["mean"], unit, formula)
        given = {key: float(v) for key in LIMITS if (v := getattr(limits, key)) is not None}
        if found["cusum"] is not None:
            inputs = {_("target"): given["target"], "s": given["sd"], "k": float(plan.cusum_k)}
            formula = "max(0, min(the sum before, h) + (target − mean) √n / s − k)"
            title = _("%s: CUSUM") % name
            yield Step(
                title, OURS, inputs | {"h": float(plan.cusum_h)}, found["cusum"], "", formula
            )
        inputs = {str(LIMITS[key]): v for key, v in given.items() if key not in ("target", "sd")}
        verdict = wording.causes_text([measure, each] for each in found["signals"]) or _("met")
        yield Step(_("%s: the plan's limits") % name, OURS, inputs, verdict)


def correct(request: PageRequest, uuid: UUID) -> HttpResponse:
    sample = visible_sample(request, uuid)
    line = sample.line
    request.actor.require(ENTER_TESTS, line)
    lot = line.lots.filter(key=lot_key(sample.lots[0])).first()
    least = pieces_needed(Program(line), QaTest(sample.mode), sample.purpose, lot)
    form = CorrectionForm(posted(request), sample, least=least, si=request.user.si)
    if form.is_valid():
        reason, key = form.cleaned_data["reason"], form.cleaned_data["key"]
        with errors_on(form):
            new = correct_sample(request.actor, sample, form.entry, reason, key=key)
            return redirect(f"{entry_url(line, new.mode)}&stored={new.uuid}")
    return render(request, "scl_qc/correct.html", {"line": line, "sample": sample, "form": form})
