"""The embedded mode's workers."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

from ingrade.jobs.enqueue import BELLS
from ingrade.jobs.queues import Queue
from ingrade.jobs.runner import pulse
from ingrade.jobs.schedules import sweep

logger = logging.getLogger(__name__)

# Another process, such as an import, can't ring the bell.
_POLL_SECONDS = 1


@contextmanager
def job_threads() -> Iterator[None]:
    stop = threading.Event()
    threads = [
        threading.Thread(target=_work, args=(queue, stop), name=f"jobs-{queue}", daemon=True)
        for queue in Queue
    ]
    for queue in Queue:
        pulse(queue)  # or a health check could arrive before the threads' first round
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        stop.set()
        for bell in BELLS.values():
            bell.set()
        for thread in threads:
            thread.join(timeout=5)  # a job cut short runs again when its lease ends


def _work(queue: Queue, stop: threading.Event) -> None:
    while not stop.is_set():
        BELLS[queue].clear()
        try:
            sweep(queue)
        except Exception:
            logger.exception("The %s queue can't be read", queue)
            connection.close()
        BELLS[queue].wait(_POLL_SECONDS)
    connection.close()
