from datetime import timedelta

from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from ingrade.jobs.models import Job
from ingrade.jobs.queues import Queue
from ingrade.jobs.runner import drain
from tests.cast import api_of, browser_of


def test_metrics_take_their_own_token(cast, client, settings):
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.METRICS_TOKEN = "scraper"

    for other in (client, browser_of(cast.admin), api_of(cast.admin)):
        assert other.get("/metrics").status_code == 401


def test_metrics_show_lag_and_failures(db, client, settings, time_machine):
    settings.METRICS_TOKEN = "scraper"
    start = timezone.now().replace(microsecond=0)
    time_machine.move_to(start, tick=False)
    broken = Job.objects.create(queue="slow", kind="unknown")
    Job.objects.create(queue="verdicts", kind="jobs.tidy")

    def after(seconds):
        time_machine.move_to(start + timedelta(seconds=seconds), tick=False)
        drain(Queue.SLOW)
        text = client.get("/metrics", headers={"Authorization": "Bearer scraper"}).text
        samples = [s for family in text_string_to_metric_families(text) for s in family.samples]
        return {(s.name.removeprefix("ingrade_"), s.labels.get("queue")): s.value for s in samples}

    after(0)
    found = after(40)
    assert (found["job_lag_seconds", "verdicts"], found["job_lag_seconds", "slow"]) == (40, 0)
    assert (found["jobs_failing", "verdicts"], found["jobs_failing", "slow"]) == (0, 1)
    assert (found["job_failures_total", "slow"], found["job_age_seconds", "slow"]) == (2, 40)
    assert found["worker_seen_timestamp_seconds", "slow"] == start.timestamp() + 40
    assert found["worker_seen_timestamp_seconds", "verdicts"] == 0

    Job.objects.filter(pk=broken.pk).update(kind="jobs.tidy")
    found = after(80)
    assert (found["jobs_unfinished", "slow"], found["job_failures_total", "slow"]) == (0, 2)
