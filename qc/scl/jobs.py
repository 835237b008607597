from datetime import timedelta

from django.utils import timezone

from ingrade.accounts.actors import Actor
from ingrade.alerts.findings import report
from ingrade.alerts.models import Alert
from ingrade.jobs.enqueue import enqueue
from ingrade.jobs.health import Progress, progress_of
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler
from qc.models import Line
from qc.scl import notices
from qc.scl.actions.evaluations import draft_evaluation
from qc.scl.dues import missed_tests
from qc.scl.evaluation.period import NOTICE, period_of
from qc.scl.evaluation.running import EVALUATE, keep_running
from qc.scl.program import product_of, start_of


@handler(EVALUATE, Queue.SLOW)
def evaluate(line: int) -> None:
    keep_running(line)


@handler("scl.watch_lines", Queue.SLOW, every=timedelta(hours=1))
def watch_lines() -> None:
    """A job for each, so that one line's fault doesn't stop the watch on the others."""
    for line in Line.objects.exclude(scl_product=None).select_related("scl_product"):
        if progress_of(product_of(line)) == Progress.DONE:
            enqueue("scl.watch_line", product_of(line), line=line.pk)


@handler("scl.watch_line", Queue.SLOW)
def watch_line(line: int) -> None:
    found = Line.objects.select_related("plant", "scl_product").get(pk=line)
    if not found.pending:  # else its samples may be stored and not yet counted
        report(list(missed_tests(found)))
        _keep_schedule(found)


def _keep_schedule(line: Line) -> None:
    due_on, today = period_of(line).due_on, line.plant.day_of(timezone.now())
    findings = []
    if today >= due_on - NOTICE:
        recent = start_of(line, due_on - NOTICE)
        if not line.evaluations.filter(due_on=due_on, ends__gte=recent).exists():
            draft_evaluation(Actor.system(), line)
        findings.append(notices.evaluation_due(line, due_on, is_late=today > due_on))
    earlier = Alert.objects.filter(topic=line.topic, key__startswith="scl-due:", cause_gone=False)
    done = earlier.exclude(key__in=[finding.key for finding in findings])
    report([*findings, *(notices.evaluation_done(alert.key, line) for alert in done)])
