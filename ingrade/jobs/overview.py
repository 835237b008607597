"""The state of the jobs, for an administrator."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Count, Max, Min, Q, QuerySet
from django.utils import timezone
from django.utils.timesince import timesince

from ingrade.jobs.health import FAILING
from ingrade.jobs.models import Job, Pulse, Schedule
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import HANDLERS


@dataclass(frozen=True)
class Backlog:
    queue: Queue
    attended_at: datetime | None
    unfinished: int
    running: int
    oldest: datetime | None


@dataclass(frozen=True)
class ScheduleState:
    kind: str
    every: timedelta
    done_at: datetime | None
    due_at: datetime | None
    is_failing: bool

    @property
    def interval(self) -> str:
        start = timezone.now()
        return timesince(start, start + self.every)


def backlogs() -> list[Backlog]:
    pulses = dict(Pulse.objects.values_list("queue", "at"))
    figures = {
        "unfinished": Count("pk"),
        "running": Count("pk", filter=Q(lease_until__gt=timezone.now())),
        "oldest": Min("created_at"),
    }
    waiting = Job.objects.waiting()
    return [
        Backlog(queue, pulses.get(queue), **waiting.filter(queue=queue).aggregate(**figures))
        for queue in Queue
    ]


def failed_jobs() -> QuerySet[Job]:
    return Job.objects.waiting().filter(FAILING | ~Q(error="")).order_by("pk")


def schedules() -> list[ScheduleState]:
    every = {kind: handler.every for kind, handler in HANDLERS.items() if handler.every}
    due = dict(Schedule.objects.values_list("kind", "due_at"))
    done = dict(Job.objects.filter(kind__in=every).values_list("kind").annotate(Max("done_at")))
    failing = set(failed_jobs().values_list("kind", flat=True))
    return [
        ScheduleState(kind, every[kind], done.get(kind), due.get(kind), kind in failing)
        for kind in sorted(every)
    ]
