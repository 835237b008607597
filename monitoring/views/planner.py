import secrets

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ingrade.imports.columns import Expected
from ingrade.imports.reading import Reading
from ingrade.reports import download
from ingrade.standards import d1990
from ingrade.ui.forms import errors_on, form_page, posted
from ingrade.ui.requests import PageRequest
from monitoring import planning
from monitoring.forms.planner import DrawForm, PlannerForm

_RUNS, _SEED = 10_000, 1990


@require_safe
def planner(request: PageRequest) -> HttpResponse:
    form, plan = PlannerForm(PlannerForm.usual | request.GET.dict()), None
    if form.is_valid():
        with errors_on(form):
            plan = planning.make_plan(form.design(), form.cleaned_data["power"] / 100, _RUNS, _SEED)
    names = {"wilcoxon": _("Wilcoxon, which decides"), "clustered": _("Mill-aware, as advice")}
    rows = [(names[k], rates, plan.needed[k]) for k, rates in plan.rates.items()] if plan else []
    return render(request, "monitoring/planner.html", {"form": form, "plan": plan, "rows": rows})


def draw(request: PageRequest) -> HttpResponse:
    initial = PlannerForm.usual | {"seed": secrets.randbelow(10**6)} | request.GET.dict()
    columns = [Expected(name) for name in ("mill", "region", "production")]
    reading = Reading(request, "mills", planning.read_mills, columns)
    form = DrawForm(posted(request), reading.files or None, initial=initial)
    if reading.accepts(form):
        given = form.cleaned_data
        with reading.storing(form):
            mills = planning.read_mills(given["file"].read(), given["file"].name, reading.options)
            draws = d1990.allocate_mills(mills, given["mills"], given["seed"])
            sheet = planning.field_sheet(draws, given["pieces"], given["seed"], given["kind"])
            return download(sheet, f"field sheet, seed {given['seed']}.{given['kind']}")
    intro = _("Mills are drawn at random, in proportion to production by region, with reserves.")
    return form_page(
        request,
        form,
        _("Draw the mills to visit"),
        submit=_("Make the field sheet"),
        template="monitoring/draw.html",
        intro=intro,
        reading=reading,
    )
