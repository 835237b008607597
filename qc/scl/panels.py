from derivation.scl.models import Product
from ingrade.alerts.kinds import evidence
from ingrade.alerts.models import Alert
from ingrade.ui.registry import Context, panel
from ingrade.ui.requests import PageRequest
from qc.models import Decision, Episode, Line
from qc.permissions import SET_UP_LINE
from qc.scl.checks.findings import KIND, lots_to_recall, series_of
from qc.scl.control_chart import control_chart
from qc.scl.evaluation.period import period_of
from qc.scl.models import Outcome
from qc.scl.to_do import evaluation_tasks
from qc.scl.views.tables import result_rows
from qc.standing import standing_of
from qc.views.lots import lot_rows


@panel("line", "qc/tasks.html", order=5)
def line_tasks(request: PageRequest, line: Line) -> Context | None:
    return {"tasks": evaluation_tasks(line)} if line.scl_product_id else None


@panel("scl_product", "scl_qc/of_product.html", order=10)
def of_product(request: PageRequest, product: Product) -> Context | None:
    line = Line.objects.filter(scl_product=product).first()
    if line is None:
        may_start = request.actor.may(SET_UP_LINE, product)
        return {"product": product, "may_start": may_start} if product.values_at() else None
    return {
        "line": line,
        "standing": standing_of(line),
        "period": period_of(line),
        "tasks": evaluation_tasks(line),
    }


@evidence(KIND, "qc/evidence.html")
def failure(request: PageRequest, alert: Alert) -> Context:
    episode = Episode.objects.visible_to(request.user).get(pk=alert.evidence["episode"])
    line, failures = episode.line, list(series_of(episode))
    results = line.scl_results.filter(test=episode.failure.test).select_related("sample")
    last = max(each.last_tested_at for each in failures)
    charted = list(results.filter(tested_at__lte=last).reverse()[: 40 + 2 * len(failures)])[::-1]
    of_lots = results.filter(lot_key__in=[each.lot_key for each in failures])
    held = line.lots.filter(holds__episode__failure__in=failures).distinct()
    standing = standing_of(line)
    return {
        "line": line,
        "standing": standing,
        "steps": [step for step in standing.steps if request.actor.may(step.permission, line)],
        "chart": control_chart(line, charted, si=request.user.si),
        "results_template": "scl_qc/results.html",
        "rows": result_rows(of_lots.exclude(outcome=Outcome.PASSED, is_retest=False)[:30]),
        "recall": lot_rows(line, lots_to_recall(failures)),
        "lots": lot_rows(line, held.prefetch_related("shipments")[:30]),
        "changed": line.samples.changed_since(episode.raised_at)[:10],
        "decisions": Decision.objects.filter(episode__failure__in=failures).select_related("by"),
    }
