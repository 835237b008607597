"""The records of the quality assurance program."""

from datetime import timedelta

from django.db.models import Q, QuerySet
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from ingrade.facts import files
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest
from qc.models import Decision, Disposition, Line
from qc.scl.actions.records import KEPT_BY, PARENTS, keep_record
from qc.scl.forms.records import RecordForm
from qc.scl.models import Record
from qc.scl.records import Records, tester_of
from qc.scl.views.common import scl_line

Kind = Record.Kind
_RECENT = timedelta(days=30)


def _of(line: Line) -> QuerySet[Record]:
    return Record.objects.filter(Q(line=None) | Q(line=line), plant=line.plant_id)


@require_safe
def records(request: PageRequest, code: str) -> HttpResponse:
    line = scl_line(request, code)
    kept = Records(line)
    recent = line.samples.current().filter(tested_at__gte=timezone.now() - _RECENT)
    tests = [
        (tester_of(sample), line.plant.day_of(sample.tested_at))
        for sample in recent.select_related("recorded_by")
    ]
    latest = {r for kind in (Kind.TESTER, Kind.CALIBRATION) for r in kept.latest(kind).values()}

    def rows(kind: Kind, parent: Record | None = None) -> list[dict[str, object]]:
        return [
            {
                "record": record,
                "is_latest": record in latest,
                "holds_good": kept.holds_good(record),
                "replies": [each for each in kept.all if each.parent_id == record.pk],
                "is_settled": kept.of(Kind.APPROVAL, record) or kept.of(Kind.CLOSURE, record),
                "findings": rows(Kind.FINDING, record) if kind == Kind.VISIT else [],
            }
            for record in kept.of(kind, parent)[::-1]
        ]

    actions = line.decisions.filter(kind=Decision.Kind.CORRECTIVE_ACTION)
    fates = Disposition.objects.filter(lot__line=line).select_related("lot", "by")
    context = {
        "line": line,
        "tab": "records",
        "faults": kept.faults(tests),
        "may": {kind.value: request.actor.may(who, line) for kind, who in KEPT_BY.items()},
        "testers": rows(Kind.TESTER),
        "calibrations": rows(Kind.CALIBRATION),
        "revisions": rows(Kind.REVISION),
        "visits": rows(Kind.VISIT),
        "decisions": actions.select_related("by", "episode").reverse()[:50],
        "dispositions": fates.reverse()[:50],
    }
    return render(request, "scl_qc/records.html", context)


def new_record(request: PageRequest, code: str, kind: str, pk: int | None = None) -> HttpResponse:
    line = scl_line(request, code)
    if kind not in Kind.values or (kind in PARENTS) != (pk is not None):
        raise Http404
    request.actor.require(KEPT_BY[Kind(kind)], line)
    parent = None if pk is None else get_object_or_404(_of(line), pk=pk, kind=PARENTS[Kind(kind)])
    today = line.plant.day_of(timezone.now())
    form = RecordForm(posted(request), request.FILES, kind, initial={"day": today})
    back = reverse("scl_qc:records", args=[code])
    if form.is_valid():
        with errors_on(form):
            keep_record(request.actor, line, *form.record(parent))
            return redirect(back)
    intro = f"{parent}, {parent.day}: {parent.text}" if parent else ""
    return form_page(request, form, Kind(kind).label, intro=intro, back=back)


@require_safe
def record_file(request: PageRequest, code: str, pk: int) -> FileResponse:
    record = get_object_or_404(_of(scl_line(request, code)).exclude(file_digest=""), pk=pk)
    file = files.path_of(record.file_digest).open("rb")
    kind = "application/octet-stream"  # a download, so that it never runs as one of our pages
    return FileResponse(file, as_attachment=True, filename=record.file_name, content_type=kind)
