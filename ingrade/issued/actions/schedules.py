"""Starting, stopping and running schedules."""

from collections.abc import Iterable
from datetime import time
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor, Subject, owner_of
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.issued.actions.requests import queue_issue, report_for
from ingrade.issued.kinds import Kind
from ingrade.issued.models import Schedule
from ingrade.issued.periods import DAY, Every
from ingrade.issued.permissions import SCHEDULE
from ingrade.issued.readers import named_readers
from ingrade.standards import InputError


def _keepers(actor: Actor, owner: Subject) -> list[int]:
    """The organisations for which this person may schedule the owner's reports."""
    posts = (post for post in actor.person().posts if post.role in SCHEDULE.roles)
    return [post.organisation_id for post in posts if post.covers(*owner_of(owner))]


def may_stop(actor: Actor, schedule: Schedule) -> bool:
    """Once its keeper no longer inspects the plant, anyone who could start it may."""
    keepers, plant = _keepers(actor, schedule), schedule.plant
    is_left = plant and schedule.keeper_id not in (plant.organisation_id, plant.agency_id)
    return bool(keepers) if is_left else schedule.keeper_id in keepers


@transaction.atomic
def start_schedule(
    actor: Actor,
    kind: Kind[Any],
    subject: Any,
    every: Every,
    at: time,
    *,
    shift: str = "",
    si: bool = False,
    recipients: Iterable[str] = (),
) -> Schedule:
    owner, now = kind.owner(subject), timezone.now()
    actor.require(SCHEDULE, owner)
    if not kind.has_period:
        raise InputError(_("This report has no period, so it can't be scheduled."), field="kind")
    if at.tzinfo or at.second or at.microsecond:
        raise InputError(_("Give the time on the plant's clock, such as 06:30."), field="at")
    readers = named_readers(owner, recipients)
    organisation, plant = owner_of(owner)
    chosen = {"kind_name": kind.name, "subject_id": subject.pk, "every": every, "at": at}
    chosen |= {"shift": shift, "si": si, "keeper_id": _keepers(actor, owner)[0]}
    schedule = Schedule(organisation_id=organisation, plant=plant, by=actor.person(), **chosen)
    schedule.subject_name = kind.label(subject)
    schedule.next_day = every.after(now.astimezone(kind.zone(subject)).date() - DAY)
    if schedule.due_at <= now:
        schedule.next_day = every.after(schedule.next_day)
    schedule.period_on(schedule.next_day)  # refuses a shift that the plant lacks
    for twin in Schedule.objects.filter(stopped_at=None, **chosen):
        if set(twin.recipients.all()) == set(readers):
            raise Refused(_("This schedule is already running."))
    schedule.save()
    schedule.recipients.set(readers)
    names = [user.username for user in readers]
    chain.record(actor, "schedule.started", schedule, owner, **chosen, recipients=names)
    return schedule


@transaction.atomic
def stop_schedule(actor: Actor, schedule: Schedule) -> None:
    actor.require(SCHEDULE, schedule)
    if not may_stop(actor, schedule):
        raise PermissionDenied(_("Only %s may stop this schedule.") % schedule.keeper)
    if Schedule.objects.filter(pk=schedule.pk, stopped_at=None).update(stopped_at=timezone.now()):
        chain.record(actor, "schedule.stopped", schedule, schedule)


def run_schedules() -> None:
    """Queue a report for every period that has come due, however long ago."""
    now = timezone.now()
    for schedule in Schedule.objects.filter(stopped_at=None, next_day__lte=now.date() + DAY):
        try:
            while schedule.due_at <= now and _run(schedule):
                pass
        except InputError as error:  # its shift is gone; it waits, and delays no other
            Schedule.objects.filter(pk=schedule.pk).update(error=str(error))


@transaction.atomic
def _run(schedule: Schedule) -> bool:
    day, period = schedule.next_day, schedule.period_on(schedule.next_day)
    schedule.next_day = Every(schedule.every).after(day)
    mine = Schedule.objects.filter(pk=schedule.pk)
    if not mine.filter(next_day=day, stopped_at=None).update(next_day=schedule.next_day, error=""):
        return False
    readers = schedule.recipients.all()
    report = report_for(schedule.kind, schedule.subject, period, si=schedule.si, recipients=readers)
    mine.update(last_report=report)
    queue_issue(report)
    return True
