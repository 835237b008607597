"""Whether jobs are being done."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from enum import StrEnum

from django.db import models
from django.db.models import Q
from django.utils import timezone

from ingrade.jobs.enqueue import subject_of
from ingrade.jobs.models import Job, Pulse
from ingrade.jobs.queues import Queue

STALE_AFTER = timedelta(seconds=10)
_SILENT_AFTER = timedelta(seconds=30)
_FAILING_AFTER = 3
# A job that kills its worker leaves no error, only attempts.
FAILING = Q(attempts__gt=_FAILING_AFTER) | (Q(attempts=_FAILING_AFTER) & ~Q(error=""))


class Progress(StrEnum):
    DONE = "done"
    PENDING = "pending"
    STALE = "stale"
    FAILED = "failed"


def progress_of(record: models.Model) -> Progress:
    """How the jobs about a record stand."""
    waiting = Job.objects.waiting().filter(subject=subject_of(record))
    return _progress(list(waiting.order_by("pk")[:50]))


def progress_of_each(records: Sequence[models.Model]) -> list[Progress]:
    """In one query."""
    subjects = [subject_of(record) for record in records]
    jobs = defaultdict(list)
    for job in Job.objects.waiting().filter(subject__in=subjects).order_by("pk"):
        jobs[job.subject].append(job)
    return [_progress(jobs[subject]) for subject in subjects]


def _progress(jobs: Sequence[Job]) -> Progress:
    now = timezone.now()
    if not jobs:
        return Progress.DONE
    if any(job.error for job in jobs):
        return Progress.FAILED
    is_running = any(job.lease_until and job.lease_until > now for job in jobs)
    is_late = now - jobs[0].created_at > STALE_AFTER
    return Progress.STALE if is_late and not is_running else Progress.PENDING


def problems() -> list[str]:
    now = timezone.now()
    pulses = dict(Pulse.objects.values_list("queue", "at"))
    found = []
    for queue in Queue:
        jobs = Job.objects.waiting().filter(queue=queue)
        late = jobs.claimable(now).filter(due_at__lt=now - STALE_AFTER).count()
        is_alive = queue in pulses and now - pulses[queue] < _SILENT_AFTER
        # Waiting behind a long job is normal for slow work, and never for a verdict.
        is_busy = queue == Queue.SLOW and jobs.filter(lease_until__gt=now).exists()
        if not is_alive:
            found.append(f"No worker is attending to the {queue} queue.")
        if late and not is_busy:
            found.append(f"Jobs waiting too long in the {queue} queue: {late}.")
        if failing := jobs.filter(FAILING).count():
            found.append(f"Jobs that keep failing in the {queue} queue: {failing}.")
    return found
