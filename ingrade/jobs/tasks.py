"""The production mode's one Celery task."""

from typing import Any

from celery import shared_task
from celery.signals import worker_ready
from django.db import connection

from ingrade.jobs.enqueue import wake
from ingrade.jobs.queues import DRAIN_TASK, Queue
from ingrade.jobs.schedules import sweep


@shared_task(name=DRAIN_TASK)
def drain_queue(queue: str) -> None:
    if connection.connection and not connection.is_usable():  # the database has restarted
        connection.close()
    sweep(Queue(queue))


@worker_ready.connect
def catch_up(**kwargs: Any) -> None:
    for queue in Queue:
        wake(queue)
