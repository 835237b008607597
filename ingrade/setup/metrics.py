"""Figures for Prometheus. They are read from the database, so one address covers every worker."""

from collections.abc import Iterator
from datetime import datetime

from django.db.models import Min
from django.utils import timezone
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from ingrade.jobs.models import Job, Pulse
from ingrade.jobs.overview import backlogs, failed_jobs
from ingrade.mail.models import Message

_GAUGES = {
    "jobs_unfinished": "Jobs that are waiting or running",
    "jobs_running": "Jobs that a worker holds",
    "jobs_failing": "Unfinished jobs that have failed",
    "job_lag_seconds": "The longest that a due job has waited for a worker",
    "job_age_seconds": "The age of the oldest unfinished job",
    "worker_seen_timestamp_seconds": "When a worker last attended to the queue, or 0",
}


class Service(Collector):
    def collect(self) -> Iterator[Metric]:
        now = timezone.now()

        def since(moment: datetime | None) -> float:
            return max((now - moment).total_seconds(), 0) if moment else 0

        gauges = {
            name: GaugeMetricFamily(f"ingrade_{name}", meaning, labels=["queue"])
            for name, meaning in _GAUGES.items()
        }
        failures = CounterMetricFamily(
            "ingrade_job_failures", "Attempts that ended in an error", labels=["queue"]
        )
        counted = dict(Pulse.objects.values_list("queue", "failures"))
        for backlog in backlogs():
            queue, seen = backlog.queue.value, backlog.attended_at
            due = Job.objects.claimable(now).filter(queue=queue).aggregate(first=Min("due_at"))
            figures = {
                "jobs_unfinished": backlog.unfinished,
                "jobs_running": backlog.running,
                "jobs_failing": failed_jobs().filter(queue=queue).count(),
                "job_lag_seconds": since(due["first"]),
                "job_age_seconds": since(backlog.oldest),
                "worker_seen_timestamp_seconds": seen.timestamp() if seen else 0,
            }
            for name, value in figures.items():
                gauges[name].add_metric([queue], value)
            failures.add_metric([queue], counted.get(queue, 0))
        yield from gauges.values()
        yield failures
        stuck = Message.objects.filter(state=Message.State.WAITING).exclude(error="").count()
        yield GaugeMetricFamily("ingrade_mail_failing", "Mail that waits after a failure", stuck)
