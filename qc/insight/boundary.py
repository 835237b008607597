"""Setting a new grade's E boundary from a file of paired E and MOR. Nothing is stored."""

import math
from typing import Any

import numpy as np
from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from numpy.typing import NDArray

from ingrade.imports.options import OptionsForm
from ingrade.standards import InputError, msr
from ingrade.standards.msr.boundary import MIN_E_SHARE
from ingrade.standards.msr.grades import same_grade
from ingrade.tables import ReadOptions, read_table
from ingrade.ui import figures
from ingrade.ui.charts import Chart, Pane, Series
from ingrade.ui.forms import errors_on, posted
from ingrade.ui.requests import PageRequest
from ingrade.ui.uploads import TableField
from qc.actions.lines import GRADE_ROLES
from qc.forms.lines import GradeForm
from qc.forms.plans import WholeField
from qc.models import Grade

Floats = NDArray[np.float64]

_MOST_DRAWN = 4000


class BoundaryForm(forms.Form):
    file = TableField(
        label=gettext_lazy("File"),
        help_text=gettext_lazy("One row a piece, tested to failure, with its E and MOR"),
    )
    fb = WholeField(label=gettext_lazy("Wanted Fb (psi)"), min_value=100, max_value=10_000)
    e = WholeField(
        label=gettext_lazy("Wanted E (psi)"),
        help_text=gettext_lazy("Such as 1,700,000. Empty: whatever the accepted pieces support."),
        min_value=500_000,
        max_value=4_000_000,
        required=False,
    )


def boundary_page(request: PageRequest) -> HttpResponse:
    form = BoundaryForm(posted(request), request.FILES or None)
    reading = OptionsForm(posted(request))
    context: dict[str, Any] = {"form": form, "reading": reading}
    if form.is_valid() and reading.is_valid():
        with errors_on(form, reading):
            context |= _outcome(request, reading.options, **form.cleaned_data)
    return render(request, "qc/insight/boundary.html", context)


def _read(file: Any, options: ReadOptions) -> tuple[Floats, Floats, list[str]]:
    table = read_table(
        file.read(), name=file.name, required=["moe", "mor"], optional=["broke"], options=options
    )
    moe, mor = table.floats("moe"), table.floats("mor")
    paired = ~np.isnan(moe + mor)
    if survivors := int((paired & [flag is False for flag in table.flags("broke")]).sum()):
        message = _(
            "%(n)d of these pieces didn't break, so their MOR is unknown. Leaving them out would "
            "bend the line too. Use pieces that were all tested to failure."
        )
        raise InputError(message % {"n": survivors})
    notes = list(table.notes)
    if unpaired := int((~paired).sum()):
        notes.append(_("Left out, as they lack E or MOR: %(n)d rows.") % {"n": unpaired})
    return moe[paired], mor[paired], notes


def _outcome(
    request: PageRequest, options: ReadOptions, file: Any, fb: int, e: int | None
) -> dict[str, Any]:
    moe, mor, notes = _read(file, options)
    found = msr.find_boundary(moe, mor, fb, min_e=math.ceil(MIN_E_SHARE * (e or 0)))
    axial = msr.axial_values(fb)
    # No accepted piece is under the wanted minimum E, so only their mean can fall short.
    is_short = bool(e and found.accepted_mean_e and found.accepted_mean_e < e)
    context = {
        "found": found,
        "file_name": file.name,
        "fb": fb,
        "wanted_e": e,
        "is_short": is_short,
        "is_sound": found.is_sound and not is_short,
        "axial": axial,
        "file_notes": notes,
        "working": found.steps + axial.steps,
        "chart": _chart(found, moe, mor, si=request.user.si),
        "thinned": _MOST_DRAWN if len(moe) > _MOST_DRAWN else None,
    }
    if not found.grade_e or is_short:
        return context
    e = e or found.grade_e
    name = f"{fb}f-{e / 10**6:.2f}".removesuffix("0") + "E"
    known = next((grade for grade in Grade.objects.all() if same_grade(grade.name, name)), None)
    if not known and request.user.has_role(*GRADE_ROLES):
        values = {"name": name, "system": "msr", "fb": fb, "e": e, "ft": axial.ft, "fc": axial.fc}
        context["grade_form"] = GradeForm(initial=values, auto_id="grade_%s")
    return context | {"name": name, "known": known}


def _chart(found: msr.Boundary, moe: Floats, mor: Floats, *, si: bool) -> Chart:
    order = np.argsort(moe, kind="stable")[:: math.ceil(len(moe) / _MOST_DRAWN)]
    # Two more points at the boundary draw its upright line.
    at = int(np.searchsorted(moe[order], found.moe))
    x = np.insert(moe[order], at, [found.moe] * 2)
    y = np.insert(mor[order], at, [np.nan] * 2)
    upright = np.full(len(x), np.nan)
    upright[at : at + 2] = 0, mor.max()

    def series(label: str, psi: Floats, style: Any, colour: int = 0) -> Series:
        shown = (psi * figures.converted(1, "stress", si)).round(2).tolist()
        return Series(label, [None if math.isnan(v) else v for v in shown], style, colour)

    # Through every piece's E, a line would wobble from pixel to pixel.
    knots = np.full(len(x), np.nan)
    kept = np.searchsorted(x, np.linspace(x[0], x[-1], 12))
    knots[kept] = x[kept]
    accepted, weak = x >= found.moe, y < found.required
    drawn = [
        series(_("Accepted"), np.where(accepted & ~weak, y, np.nan), "points"),
        series(_("Accepted, but too weak"), np.where(accepted & weak, y, np.nan), "signal"),
        series(_("Rejected"), np.where(accepted, np.nan, y), "points", 4),
        series(_("Regression"), found.regression.mean_at(knots), "curve", 2),
        series(_("Lower prediction line"), found.regression.lower_at(knots), "curve", 1),
        series(_("E boundary"), upright, "curve", 3),
        series("2.1 Fb", np.full(len(x), found.required), "limit"),
    ]
    title = _("MOR (%s)") % figures.unit_label("stress", si)
    return Chart(
        x=(x * figures.converted(1, "moe", si)).round(5).tolist(),
        x_label=_("E (%s)") % figures.unit_label("moe", si),
        panes=[Pane(title, drawn, 340, decimals=int(si), from_zero=True)],
    )
