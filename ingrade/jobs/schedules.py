from django.db import transaction
from django.utils import timezone

from ingrade.jobs.enqueue import enqueue
from ingrade.jobs.models import Job, Schedule
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import HANDLERS
from ingrade.jobs.runner import drain


def queue_due_schedules() -> None:
    now = timezone.now()
    due_at = dict(Schedule.objects.values_list("kind", "due_at"))
    for kind, handler in HANDLERS.items():
        if handler.every is None or due_at.get(kind, now) > now:
            continue
        with transaction.atomic():
            Schedule.objects.get_or_create(kind=kind, defaults={"due_at": now})
            due = Schedule.objects.filter(kind=kind, due_at__lte=now)
            is_mine = due.update(due_at=now + handler.every, last_queued_at=now)
            if is_mine and not Job.objects.waiting().filter(kind=kind).exists():
                enqueue(kind)


def sweep(queue: Queue) -> None:
    """One round of a worker. The verdict queue keeps the clock, as it is never busy for long."""
    drain(queue)
    if queue == Queue.VERDICTS:
        queue_due_schedules()
