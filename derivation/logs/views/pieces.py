"""Checking a piece against the grades in force. Nothing is stored."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from derivation.logs import wording
from derivation.logs.drawing import draw
from derivation.logs.families import name_in_family
from derivation.logs.forms.pieces import PieceForm
from derivation.logs.models import LogGrade
from ingrade.standards import d3957
from ingrade.ui.forms import errors_on, posted
from ingrade.ui.requests import PageRequest


def check(request: PageRequest) -> HttpResponse:
    form, si = PieceForm(posted(request), request.user), request.user.si
    context: dict[str, Any] = {"title": _("Check a piece"), "tab": "logs", "form": form}
    if not form.families:
        return render(request, "logs/no_grades.html", context)
    if not form.is_bound:
        form.fill({"family": request.GET.get("family") or next(iter(form.families))})
    if form.is_valid():
        with errors_on(form):
            if piece := form.piece():
                context |= _outcome(piece, form.grades, si)
    if form.grades:
        shown = context.get("best") or form.grades[0]
        context["shown"] = name_in_family(shown, form.grades, si)
        context["drawing"] = draw(shown.rules, si)
    return render(request, "logs/check.html", context)


def _outcome(
    piece: d3957.BeamPiece | d3957.WallPiece, grades: list[LogGrade], si: bool
) -> dict[str, Any]:
    verdict = d3957.best_grade(piece, [grade.rules for grade in grades])
    names = [name_in_family(grade, grades, si) for grade in grades]
    return {
        "best": None if verdict.best is None else grades[verdict.best],
        "next_better": None if verdict.next_better is None else names[verdict.next_better],
        "limited_by": [_fault(check, si) for check in verdict.limited_by],
        "headings": [_name(check) for check in verdict.checks[0]],
        "measured": [_size(check, check.measured, si) for check in verdict.checks[0]],
        "rows": [
            (grades[i], names[i], [(_size(c, c.limit, si), c.passed) for c in verdict.checks[i]])
            for i in verdict.ranking
        ],
    }


def _name(check: d3957.Check) -> str:
    names = {
        "diameter": _("Diameter"),
        "slope": _("Slope of grain"),
        "knot": _("Knot"),
        "over_kerf": _("Knot over a kerf"),
    }
    return names.get(check.what) or _("%s knot") % wording.FACES[d3957.Face(check.what)]


def _size(check: d3957.Check, value: float, si: bool) -> str:
    return wording.slope(value) if check.what == "slope" else wording.length(value, si)


def _fault(check: d3957.Check, si: bool) -> str:
    measured, limit = (_size(check, value, si) for value in (check.measured, check.limit))
    parts = {"name": _name(check), "measured": measured, "limit": limit}
    return _("%(name)s: %(measured)s, against a limit of %(limit)s") % parts
