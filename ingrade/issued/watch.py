"""Finding the reports that may need a new issue.

Every action leaves an event, and an organisation's events commit in order, so following the
chains misses no change and asks nothing of the actions.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db.models import F, Q
from django.db.models.functions import Coalesce
from django.utils import timezone

from ingrade.audit.models import ChainHead, Event
from ingrade.issued.actions.requests import queue_issue
from ingrade.issued.kinds import KINDS
from ingrade.issued.models import Report, Watch
from ingrade.jobs.enqueue import subject_of
from ingrade.jobs.models import Job

_AT_ONCE = 500


def watch() -> None:
    heads = ChainHead.objects.annotate(seen=Coalesce("organisation__watch__sequence", 0))
    for head in heads.filter(sequence__gt=F("seen")):
        events = Event.objects.filter(organisation=head.pk).select_related("plant")
        for after in range(head.seen, head.sequence, _AT_ONCE):
            upto = min(after + _AT_ONCE, head.sequence)
            by_plant = defaultdict(list)
            for event in events.filter(sequence__gt=after, sequence__lte=upto):
                by_plant[event.plant_id].append(event)
            for own in by_plant.values():
                look_at(_reached(own))
            Watch.objects.update_or_create(organisation_id=head.pk, defaults={"sequence": upto})
    look_at(Report.objects.filter(look_at__lte=timezone.now()))


def _reached(events: Sequence[Event]) -> Iterable[Report]:
    plant = events[0].plant
    owned = Q(plant=None, organisation=plant.agency_id if plant else events[0].organisation_id)
    reports = Report.objects.filter(owned | Q(plant=plant) if plant else owned)
    for name in reports.order_by().values_list("kind_name", flat=True).distinct():
        if since := KINDS[name].reach(events):
            yield from reports.filter(kind_name=name, ends__gte=since)


def look_at(reports: Iterable[Report]) -> None:
    """A job that has yet to start will see the change. One that is running may not."""
    for report in reports:
        if not Job.objects.waiting().filter(subject=subject_of(report), lease_until=None).exists():
            queue_issue(report)
