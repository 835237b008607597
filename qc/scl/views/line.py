"""An SCL line's own page: the verdict, what is due, the entry form and the chart."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from ingrade.standards import msr
from ingrade.standards.d5456.control import QaTest
from ingrade.standards.d5456.control.plan import MOST_PIECES
from ingrade.ui.registry import render_panels
from ingrade.ui.requests import PageRequest
from qc.clearance import clearances
from qc.models import Line, Lot, Sample
from qc.models.lots import lot_key
from qc.models.samples import TESTS
from qc.permissions import ENTER_TESTS
from qc.scl.control_chart import control_chart
from qc.scl.doubts import pieces_needed
from qc.scl.dues import tests_due
from qc.scl.forms.entry import EntryForm
from qc.scl.program import Program, plan_of
from qc.scl.standing import entry_url
from qc.scl.views.common import scl_line
from qc.scl.views.tables import result_rows
from qc.scl.wording import name_of
from qc.standing import standing_of
from qc.views.line import just_stored, mark_of, store_entry, with_rows

_CHARTED = 60
_LISTED = 6


def chosen_test(request: PageRequest, line: Line) -> dict[str, Any]:
    tests = plan_of(line.plan_version()).tests
    test = next((each for each in tests if each == request.GET.get("mode")), tests[0])
    return {"test": test, "tests": [(each.value, dict(TESTS)[each]) for each in tests]}


def line_page(request: PageRequest, code: str) -> HttpResponse:
    line = scl_line(request, code)
    context = chosen_test(request, line)
    if request.method == "POST" or request.actor.may(ENTER_TESTS, line):
        request.actor.require(ENTER_TESTS, line)
        form = _entry_form(request, line, context["test"])
        if form.is_valid() and (sample := store_entry(request, line, form)):
            return redirect(f"{_next_url(line, sample)}&stored={sample.uuid}")
        context |= {"form": form, "recent": line.lots.reverse()[:20]}
    context |= _live(request, line) | {"tab": "today"}
    return render(request, "scl_qc/line.html", context)


@require_safe
def live(request: PageRequest, code: str) -> HttpResponse:
    """The parts of the page that follow the checks; nothing if they are as the page has them."""
    line = scl_line(request, code)
    if request.GET.get("seen") == mark_of(line):
        return HttpResponse(status=204)
    return render(request, "scl_qc/line_live.html", _live(request, line))


def _next_url(line: Line, stored: Sample) -> str:
    """The same lot's next test that is due, so that a lot is entered without the mouse."""
    key = lot_key(stored.lots[0])
    due = (
        owed.test
        for lot, owed in tests_due(line)
        if lot.key == key and owed.gates and owed.test != stored.mode
    )
    test = next(due, None)
    return entry_url(line, test, stored.lots[0]) if test else entry_url(line, stored.mode)


def _entry_form(request: PageRequest, line: Line, test: QaTest) -> EntryForm:
    asked = request.GET
    is_retest = asked.get("purpose") == msr.Purpose.RETEST
    purpose = msr.Purpose.RETEST if is_retest else msr.Purpose.ROUTINE
    number = asked.get("lot", "")[:60].replace("\0", "")
    lot = line.lots.filter(key=lot_key(number)).first()
    count = pieces_needed(Program(line), test, purpose, lot)
    options: dict[str, Any] = {"purpose": purpose, "mode": test, "si": request.user.si}
    options["initial"] = {"lots": number}
    return EntryForm(line=line, **options | with_rows(request, count, MOST_PIECES))


def _due(line: Line) -> list[dict[str, Any]]:
    by_lot: dict[Lot, list[dict[str, Any]]] = {}
    for lot, owed in [] if line.pending else tests_due(line):
        url = entry_url(line, owed.test, lot.number)
        by_lot.setdefault(lot, []).append({"name": name_of(owed.test), "owed": owed, "url": url})
    return [{"lot": lot, "tests": tests} for lot, tests in by_lot.items()]


def _live(request: PageRequest, line: Line) -> dict[str, Any]:
    results = line.scl_results.select_related("sample").reverse()
    test, stored = chosen_test(request, line)["test"], just_stored(request, line)
    standing = standing_of(line)
    latest = (
        None if line.pending else (results.filter(sample=stored) if stored else results).first()
    )
    lot = latest and line.lots.filter(key=latest.lot_key).first()
    charted = list(results.filter(test=test)[:_CHARTED])[::-1]
    return {
        "line": line,
        "test": test,
        "mark": mark_of(line),
        "standing": standing,
        "steps": [step for step in standing.steps if request.actor.may(step.permission, line)],
        "stored": stored,
        "latest": result_rows([latest])[0] if latest else None,
        "lot": lot,
        "clearance": clearances(line, [lot])[0] if lot else None,
        "due": _due(line),
        "new_until": Program(line).new_until(timezone.now()),
        "chart": control_chart(line, charted, si=request.user.si),
        "rows": result_rows(results[:_LISTED]),
        "notices": render_panels("line", request, line),
    }
