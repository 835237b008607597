import logging
import threading
from functools import partial

from django.conf import settings
from django.db import models, transaction
from django.utils import timezone

from ingrade.jobs.models import Job
from ingrade.jobs.queues import DRAIN_TASK, Queue
from ingrade.jobs.registry import HANDLERS

logger = logging.getLogger(__name__)

# What the embedded mode's threads wait on.
BELLS = {queue: threading.Event() for queue in Queue}
_IMPATIENT = {"socket_timeout": 0.5, "socket_connect_timeout": 0.5, "max_retries": 0}


def subject_of(record: models.Model) -> str:
    return f"{record._meta.label_lower}:{record.pk}"


def enqueue(
    kind: str, about: models.Model | None = None, *, queue: Queue | None = None, **arguments: object
) -> Job:
    queue = queue or HANDLERS[kind].queue
    subject = subject_of(about) if about else ""
    job = Job.objects.create(queue=queue, kind=kind, subject=subject, arguments=arguments)
    transaction.on_commit(partial(wake, queue))
    return job


def hurry(job: Job) -> bool:
    """End a failed job's wait. False if it is running or done."""
    now = timezone.now()
    if not Job.objects.waiting().filter(pk=job.pk).exclude(lease_until__gte=now).update(due_at=now):
        return False
    transaction.on_commit(partial(wake, Queue(job.queue)))
    return True


def wake(queue: Queue) -> None:
    """Say "drain this queue". The job is safe in its row, so a lost message only delays it."""
    if not settings.REDIS_URL:
        BELLS[queue].set()
        return
    from celery import current_app

    try:
        with current_app.connection_for_write(transport_options=_IMPATIENT) as broker:
            current_app.send_task(
                DRAIN_TASK, [queue.value], queue=queue.value, connection=broker, retry=False
            )
    except Exception as error:
        logger.warning("Redis didn't take the message; the next sweep will do the job: %s", error)
