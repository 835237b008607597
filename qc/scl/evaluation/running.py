"""The evaluation of the period so far, which a job keeps as data arrive."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.db.models import Max, Q
from django.utils import timezone

from ingrade.alerts.findings import Finding, report
from ingrade.alerts.models import Alert
from ingrade.jobs.enqueue import enqueue
from ingrade.standards.d5456.control import evaluate_samples
from ingrade.standards.d5456.control.period import Values
from qc.actions.revisions import locked
from qc.models import Line
from qc.scl import notices
from qc.scl.evaluation.findings import Findings, findings_of
from qc.scl.evaluation.period import Data, period_of, read_data
from qc.scl.evaluation.wording import warning_text
from qc.scl.models import RunningEvaluation
from qc.scl.program import plan_of, product_of

EVALUATE = "scl.evaluate"
_POINTS = 16
_UNCLEARED = Q(shipments__was_cleared=False)


def queue_evaluation(line: Line) -> None:
    # About the product: a job about the line would make its checks look late.
    enqueue(EVALUATE, product_of(line), line=line.pk)


def basis_of(line: Line) -> str:
    """It changes with every fact that could change the evaluation."""
    revision = Line.objects.values_list("revision", flat=True).get(pk=line.pk)
    fates = line.lots.aggregate(a=Max("dispositions"), b=Max("shipments", filter=_UNCLEARED))
    signed = line.evaluations.aggregate(last=Max("signature"))["last"]
    return f"{revision}.{fates['a']}.{fates['b']}.{signed}"


def keep_running(pk: int) -> None:
    """If the facts change meanwhile this stops, and the job of that change does the work."""
    line = Line.objects.select_related("plant", "scl_product").get(pk=pk)
    basis = basis_of(line)
    if RunningEvaluation.objects.filter(line=line, basis=basis).exists():
        return
    now, period = timezone.now(), period_of(line)
    values = product_of(line).versions.latest("version").values
    data = read_data(line, period, now + timedelta(hours=1))  # a tester's clock may run ahead
    findings = findings_of(values, plan_of(line.plan_version()), data)
    stored = {"basis": basis, "computed_at": now, "starts": period.starts, "findings": findings}
    stored["margins"] = _margins(values, data)
    with locked(line):
        if basis_of(line) == basis:
            RunningEvaluation.objects.update_or_create(line=line, defaults=stored)
            report(list(_warnings(line, f"{period.starts.timestamp():.0f}", findings)))


def _margins(values: Values, data: Data) -> list[Any]:
    count = len(data.samples)
    points = []
    for end in sorted({count * (n + 1) // _POINTS for n in range(_POINTS)} - {0}):
        found = evaluate_samples(values, data.samples[:end], data.rejected)
        margins = {p.value: e.kept.margin for p, e in found.items() if e.kept.characteristic.enough}
        if margins:
            points.append([data.times[end - 1].isoformat(), margins])
    return points


def _warnings(line: Line, period: str, findings: Findings) -> Iterator[Finding]:
    prefix = f"scl-margin:{line.pk}:"
    alerts = Alert.objects.filter(topic=line.topic, key__startswith=prefix, cause_gone=False)
    earlier = set(alerts.values_list("key", flat=True))
    for value in findings["values"]:
        if value["warning"]:
            key = f"{prefix}{period}:{value['property']}"
            earlier.discard(key)
            is_short = value["warning"] == "short"
            yield notices.margin(key, line, warning_text(value), is_short=is_short)
    yield from (notices.margin_restored(key, line) for key in sorted(earlier))
