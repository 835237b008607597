"""One job delivered twice, in turn and at once, gives one result and one alert."""

from datetime import timedelta

import pytest
from django.utils import timezone

from ingrade.alerts.models import Alert
from ingrade.jobs.models import Job
from ingrade.jobs.queues import Queue
from ingrade.jobs.runner import claim, run
from ingrade.jobs.tasks import drain_queue
from qc.actions.lines import Certificate, create_line, open_line
from qc.actions.plans import approve_plan
from qc.models import Grade, Line, Result
from tests.cast import api_of, run_jobs
from tests.jobs.threads import at_once
from tests.service import FAILING


@pytest.fixture
def job(transactional_db, cast):
    """The check of one failing sample, not yet run."""
    grade = Grade.objects.get(name="1650f-1.5E")
    line = Line(plant=cast.plant, code="msr", grade=grade, size="2x4", species="Hem-Fir")
    create_line(cast.admin, line)
    open_line(cast.admin, line, Certificate(reference="C-1", at=timezone.now() - timedelta(days=1)))
    approve_plan(cast.inspector, line.plan_version())
    run_jobs()
    pieces = [{"moe": moe, "broke": False} for moe in FAILING]
    sample = {"tested_at": timezone.now().isoformat(), "pieces": pieces}
    api_of(cast.operator).post("/api/v1/lines/msr/samples", sample, "application/json")
    return Job.objects.waiting().filter(kind="qc.check_line").get()


def message_in_turn(job):
    drain_queue(Queue.VERDICTS)
    drain_queue(Queue.VERDICTS)


def message_at_once(job):
    at_once(lambda: drain_queue(Queue.VERDICTS))


def job_in_turn(job):
    run(job)
    run(job)


def job_at_once(job):
    """As when a lease ends under a worker that is still alive."""
    claimed = claim(Job.objects.filter(pk=job.pk))
    at_once(lambda: run(claimed))


@pytest.mark.parametrize("deliver", [message_in_turn, message_at_once, job_in_turn, job_at_once])
def test_one_result_and_one_alert(job, deliver, caplog):
    deliver(job)
    job.refresh_from_db()
    assert job.done_at
    assert (Result.objects.count(), Alert.objects.count()) == (1, 1)
    assert not caplog.records  # no run failed
