from datetime import timedelta
from threading import Event

import pytest
from django.db import transaction
from django.utils import timezone

from ingrade.jobs import runner
from ingrade.jobs.enqueue import BELLS, enqueue
from ingrade.jobs.models import Job
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler
from ingrade.jobs.runner import claim, drain, run
from ingrade.jobs.threads import job_threads
from tests.jobs.threads import at_once
from tests.processes import eventually


def test_a_queue_runs_its_own_jobs_in_order_and_once(calls):
    enqueue("note", value=1)
    enqueue("note", value=2, queue=Queue.SLOW)
    enqueue("note", value=3)
    assert [drain(Queue.VERDICTS), drain(Queue.VERDICTS)] == [2, 0]
    assert calls == [1, 3]


def test_a_job_and_its_wake_up_share_the_fate_of_the_transaction(calls, transactional_db):
    bell = BELLS[Queue.VERDICTS]
    bell.clear()
    with transaction.atomic():
        enqueue("note", value="undone")
        transaction.set_rollback(True)
    with transaction.atomic():
        enqueue("note", value="kept")
        assert not bell.is_set()
    assert bell.is_set()
    drain(Queue.VERDICTS)
    assert calls == ["kept"]


def test_a_dead_workers_job_runs_again_when_its_lease_ends(calls, wait):
    enqueue("note", value=1)
    claim(Job.objects.all())
    wait(seconds=19)
    assert drain(Queue.VERDICTS) == 0
    wait(seconds=2)
    assert drain(Queue.VERDICTS) == 1
    assert calls == [1]


def test_a_worker_that_lost_its_lease_does_not_free_the_job(calls, wait):
    enqueue("fail")
    overtaken = claim(Job.objects.all())
    wait(seconds=21)
    claim(Job.objects.all())
    run(overtaken)
    wait(seconds=10)
    assert claim(Job.objects.all()) is None


def test_long_work_renews_its_lease(calls, transactional_db, monkeypatch):
    monkeypatch.setattr(runner, "LEASE", timedelta(seconds=0.2))

    @handler("long", Queue.SLOW)
    def long():
        first = Job.objects.get().lease_until
        calls.append(eventually(lambda: Job.objects.get().lease_until > first, seconds=20))

    enqueue("long")
    runner.run_next(Job.objects.all())
    assert calls == [True]


def test_a_failing_job_backs_off_without_blocking_others(calls, wait):
    job = enqueue("fail")
    enqueue("note", value=1)
    waits = []
    for _ in range(11):
        drain(Queue.VERDICTS)
        job.refresh_from_db()
        waits.append((job.due_at - timezone.now()).total_seconds())
        wait(seconds=waits[-1])
    assert waits == [2, 4, 8, 16, 32, 64, 128, 256, 512, 600, 600]
    assert (job.error, job.done_at, calls) == ("ZeroDivisionError: division by zero", None, [1])

    handler("fail", Queue.VERDICTS)(lambda: None)
    drain(Queue.VERDICTS)
    job.refresh_from_db()
    assert (job.error, job.done_at) == ("", timezone.now())


def test_a_job_of_an_unknown_kind_is_kept(calls):
    Job.objects.create(queue=Queue.SLOW, kind="from.a.newer.version")
    drain(Queue.SLOW)
    assert "from.a.newer.version" in Job.objects.waiting().get().error


def test_workers_share_a_backlog_and_run_each_job_once(calls, transactional_db):
    for value in range(30):
        enqueue("note", value=value)
    assert sum(at_once(lambda: drain(Queue.VERDICTS))) == 30
    assert sorted(calls) == list(range(30))


@pytest.mark.usefixtures("transactional_db")
def test_slow_work_does_not_delay_a_verdict(calls):
    started, may_end = Event(), Event()
    handler("long", Queue.SLOW)(lambda: (started.set(), may_end.wait()))
    with job_threads():
        try:
            enqueue("long")
            assert started.wait(60)
            enqueue("note", value="verdict")
            assert eventually(lambda: calls) == ["verdict"]
        finally:
            may_end.set()
