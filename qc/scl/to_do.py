"""What an SCL line is waiting for, beside its standing."""

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from qc.models import Line
from qc.scl.dues import tests_due
from qc.scl.evaluation.period import NOTICE, period_of
from qc.scl.evaluation.wording import warning_text
from qc.scl.models import RunningEvaluation
from qc.scl.standing import entry_url
from qc.to_do import Task


def evaluation_tasks(line: Line) -> list[Task]:
    period, url = period_of(line), reverse("scl_qc:evaluations", args=[line.code])
    running = RunningEvaluation.objects.filter(line=line, starts=period.starts).first()
    tasks = [
        Task("bad" if value["warning"] == "short" else "warn", line, warning_text(value), url)
        for value in (running.findings["values"] if running else ())
        if value["warning"]
    ]
    today = line.plant.day_of(timezone.now())
    if today >= period.due_on - NOTICE:
        text = _("The formal evaluation is due by %s.") % period.due_on.isoformat()
        tasks.append(Task("bad" if today > period.due_on else "warn", line, text, url))
    return tasks


def plant_tasks(lines: QuerySet[Line]) -> list[Task]:
    found = []
    for line in lines.exclude(scl_product=None).select_related("plant", "scl_product"):
        found += evaluation_tasks(line)
        if not line.pending and (due := tests_due(line)):
            url = entry_url(line, due[0][1].test, due[0][0].number)
            found.append(Task("idle", line, _("Samples to test: %d.") % len(due), url))
    return found
