"""The Celery app: `celery -A config worker -Q verdicts`, `-Q slow`, and `celery -A config beat`."""

import logging
import os
import sys
from typing import Any

from celery import Celery
from celery.signals import beat_init, celeryd_init, setup_logging

from config import environment
from ingrade.jobs.queues import DRAIN_TASK, SWEEP_SECONDS, Queue
from ingrade.standards import InputError

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
try:
    environment.require_secret_key()
except InputError as error:  # Celery would bury it in a traceback
    print(f"Error: {error}", file=sys.stderr)
    sys.exit(2)

app = Celery("ingrade", include=["ingrade.jobs.tasks"])
app.conf.update(
    broker_url=environment.redis_url(),
    broker_connection_max_retries=None,
    # A message only wakes a worker, so none need be kept until it is acknowledged. Putting one
    # back into a Redis that has gone would end the worker.
    broker_transport_options={"ack_emulation": False},
    task_ignore_result=True,
    task_default_queue=Queue.VERDICTS.value,
    # A worker started without -Q takes every queue.
    task_queues={queue.value: {"routing_key": queue.value} for queue in Queue},
    worker_prefetch_multiplier=1,
    # Otherwise each task connects to PostgreSQL anew.
    CELERY_DB_REUSE_MAX=1000,
    # Due times are rows in the database, so beat keeps no file of its own.
    beat_scheduler="celery.beat:Scheduler",
    beat_schedule={
        f"sweep {queue}": {
            "task": DRAIN_TASK,
            "schedule": SWEEP_SECONDS,
            "args": [queue.value],
            "options": {"queue": queue.value, "expires": 4 * SWEEP_SECONDS},
        }
        for queue in Queue
    },
)
app.set_default()


@celeryd_init.connect
@beat_init.connect
def require_redis(**kwargs: Any) -> None:
    """With no broker Celery would wait for RabbitMQ for ever."""
    if not environment.redis_url():
        print("Error: workers and beat need REDIS_URL.", file=sys.__stderr__)
        sys.exit(2)


@celeryd_init.connect
@setup_logging.connect
def keep_our_logging(**kwargs: Any) -> None:
    """With a receiver for its set-up of logging, Celery leaves the settings' handler in place."""
    logging.captureWarnings(True)
