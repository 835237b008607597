"""Claiming jobs and running them. Celery workers and the embedded threads both call `drain`."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import DatabaseError, close_old_connections, connection
from django.db.models import F, QuerySet
from django.utils import timezone

from ingrade.jobs.models import Job, JobQuerySet, Pulse
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import HANDLERS

logger = logging.getLogger(__name__)

LEASE = timedelta(seconds=20)
_PULSE_EVERY = timedelta(seconds=5)
_LONGEST_WAIT = 600


def drain(queue: Queue) -> int:
    """Run the queue's due jobs until there are none; return how many ran."""
    count = 0
    while True:
        pulse(queue)
        if not run_next(Job.objects.filter(queue=queue)):
            return count
        count += 1


def run_next(jobs: QuerySet[Job]) -> bool:
    job = claim(jobs)
    if job:
        run(job)
    return job is not None


def claim(jobs: QuerySet[Job]) -> Job | None:
    while True:
        now = timezone.now()
        job = (jobs & Job.objects.claimable(now)).order_by("due_at", "pk").first()
        if job is None:
            return None
        # Of two workers that read the same attempt count, only one finds it unchanged. And the
        # last holder may have renewed its lease since the read.
        free = _held(job).claimable(now)
        if free.update(attempts=job.attempts + 1, lease_until=now + LEASE):
            job.attempts += 1
            return job


def run(job: Job) -> None:
    started = time.perf_counter()
    fields = {"job": job.pk, "kind": job.kind, "queue": job.queue, "attempt": job.attempts}
    try:
        with _renewing(job):
            HANDLERS[job.kind].run(**job.arguments)
    except Exception as error:
        message = "Job %s (%s) failed, attempt %s"
        logger.exception(message, job.pk, job, job.attempts, extra={"fields": fields})
        if not connection.in_atomic_block:
            close_old_connections()
        wait = timedelta(seconds=min(2 ** min(job.attempts, 10), _LONGEST_WAIT))
        cause = f"{type(error).__name__}: {error}"[:1000].replace("\0", "")
        _held(job).update(lease_until=None, due_at=timezone.now() + wait, error=cause)
        Pulse.objects.filter(queue=job.queue).update(failures=F("failures") + 1)
    else:
        Job.objects.filter(pk=job.pk).update(done_at=timezone.now(), lease_until=None, error="")
        fields["ms"] = round(1000 * (time.perf_counter() - started))
        logger.info("Job %s (%s) is done", job.pk, job, extra={"fields": fields})


def _held(job: Job) -> JobQuerySet:
    return Job.objects.waiting().filter(pk=job.pk, attempts=job.attempts)


@contextmanager
def _renewing(job: Job) -> Iterator[None]:
    finished = threading.Event()

    def renew() -> None:
        while not finished.wait(LEASE.total_seconds() / 4):
            try:
                running = _held(job).exclude(lease_until=None)
                running.update(lease_until=timezone.now() + LEASE)
                pulse(Queue(job.queue))
            except DatabaseError:
                logger.warning("The lease of job %s could not be renewed", job.pk)
            finally:
                connection.close()

    threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def pulse(queue: Queue) -> None:
    """Tell the health check that a worker is attending to the queue."""
    now = timezone.now()
    if not Pulse.objects.filter(queue=queue, at__range=(now - _PULSE_EVERY, now)).exists():
        Pulse.objects.update_or_create(queue=queue, defaults={"at": now})
