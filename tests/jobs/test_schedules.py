from datetime import timedelta

import pytest

from ingrade.jobs.jobs import tidy
from ingrade.jobs.models import Job
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler
from ingrade.jobs.runner import drain
from ingrade.jobs.schedules import queue_due_schedules, sweep
from tests.jobs.threads import at_once


@pytest.fixture(autouse=True)
def _hourly(calls):
    handler("hourly", Queue.SLOW, every=timedelta(hours=1))(lambda: calls.append("hourly"))


def runs_after(wait, **length):
    wait(**length)
    sweep(Queue.VERDICTS)
    return drain(Queue.SLOW)


def test_a_schedule_runs_at_once_and_then_at_its_interval(wait):
    assert [runs_after(wait, minutes=minutes) for minutes in (0, 59, 1, 1)] == [1, 0, 1, 0]


def test_an_outage_delays_a_schedule_and_brings_no_burst(wait):
    assert [runs_after(wait, hours=hours) for hours in (0, 72, 0, 1)] == [1, 1, 0, 1]


def test_runs_do_not_pile_up_behind_a_stopped_worker(wait):
    for _ in range(3):
        queue_due_schedules()
        wait(hours=1)
    assert Job.objects.count() == 1


def test_workers_that_sweep_together_queue_one_run(transactional_db):
    at_once(queue_due_schedules)
    assert Job.objects.count() == 1


def test_tidying_removes_only_old_finished_jobs(wait):
    runs_after(wait, days=0)
    runs_after(wait, days=2)
    recent = Job.objects.latest("pk")
    waiting = Job.objects.create(queue=Queue.SLOW, kind="note")
    wait(days=29)
    tidy()
    assert set(Job.objects.all()) == {recent, waiting}
