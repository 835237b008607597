import pytest

from ingrade.jobs.enqueue import enqueue
from ingrade.jobs.health import Progress, progress_of
from ingrade.jobs.models import Job
from ingrade.jobs.queues import Queue
from ingrade.jobs.runner import claim, drain, pulse


@pytest.fixture
def reason(calls, wait, client):
    """Why /healthz fails while both workers are alive, or None."""

    def ask():
        for queue in Queue:
            pulse(queue)
        answer = client.get("/healthz")
        assert answer.status_code == (503 if "reason" in answer.json() else 200)
        return answer.json().get("reason")

    return ask


def test_a_silent_worker_fails_the_check_even_with_no_job_waiting(calls, wait, client):
    assert client.get("/healthz").status_code == 503
    for queue in Queue:
        drain(queue)
    assert client.get("/healthz").status_code == 200
    wait(seconds=31)
    drain(Queue.VERDICTS)
    answer = client.get("/healthz")
    assert answer.status_code == 503
    assert answer.json()["reason"] == "No worker is attending to the slow queue."


@pytest.mark.parametrize(
    ("queue", "expected"),
    [(Queue.VERDICTS, "Jobs waiting too long in the verdicts queue: 1."), (Queue.SLOW, None)],
)
def test_only_slow_work_may_wait_behind_a_long_job(reason, wait, queue, expected):
    enqueue("note", queue=queue)
    enqueue("note", queue=queue)
    claim(Job.objects.all())
    assert reason() is None
    wait(seconds=11)
    assert reason() == expected


def test_the_third_failure_shows(reason, wait):
    enqueue("fail")
    reasons = []
    for _ in range(3):
        wait(seconds=60)
        drain(Queue.VERDICTS)
        reasons.append(reason())
    assert reasons == [None, None, "Jobs that keep failing in the verdicts queue: 1."]


def test_a_job_that_keeps_killing_its_worker_shows(reason, wait):
    enqueue("note")
    for _ in range(4):
        wait(seconds=21)
        claim(Job.objects.all())
    assert reason() == "Jobs that keep failing in the verdicts queue: 1."


def test_progress_follows_a_records_own_jobs(cast, calls, wait):
    enqueue("note", cast.plant)
    assert progress_of(cast.plant) == Progress.PENDING
    assert progress_of(cast.other_plant) == Progress.DONE
    wait(seconds=11)
    assert progress_of(cast.plant) == Progress.STALE
    claim(Job.objects.all())
    assert progress_of(cast.plant) == Progress.PENDING
    wait(seconds=21)
    assert progress_of(cast.plant) == Progress.STALE
    drain(Queue.VERDICTS)
    assert progress_of(cast.plant) == Progress.DONE
    enqueue("fail", cast.plant)
    drain(Queue.VERDICTS)
    assert progress_of(cast.plant) == Progress.FAILED
