"""Finding the reports that may need a new issue.

Every action leaves an event, and an organisation's events commit in order, so following the
chains misses no change and asks nothing of the actions.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from django.db.models import F, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from ingrade.accounts.models import Plant
from ingrade.audit.models import ChainHead, Event
from ingrade.issued.actions.requests import queue_issue
from ingrade.issued.kinds import KINDS
from ingrade.issued.models import Report, Watch
from ingrade.jobs.enqueue import subject_of
from ingrade.jobs.models import Job

_AT_ONCE = 500


def _unseen(heads: QuerySet[ChainHead]) -> Iterator[tuple[Watch, list[list[Event]]]]:
    """Stretches of the chains: how far each goes, and its events by plant."""
    marked = heads.annotate(seen=Coalesce("organisation__watch__sequence", 0))
    for pk, seen, last in marked.filter(sequence__gt=F("seen")).values_list(
        "pk", "seen", "sequence"
    ):
        events = Event.objects.filter(organisation=pk).select_related("plant").defer("seals")
        for after in range(seen, last, _AT_ONCE):
            upto, by_plant = min(after + _AT_ONCE, last), defaultdict(list)
            for event in events.filter(sequence__gt=after, sequence__lte=upto):
                by_plant[event.plant_id].append(event)
            yield Watch(organisation_id=pk, sequence=upto), list(by_plant.values())


def _reached(events: Sequence[Event], reports: QuerySet[Report]) -> Iterator[Report]:
    plant = events[0].plant
    owned = Q(plant=None, organisation=plant.agency_id if plant else events[0].organisation_id)
    reports = reports.filter(owned | Q(plant=plant) if plant else owned)
    for name in reports.order_by().values_list("kind_name", flat=True).distinct():
        if since := KINDS[name].reach(events):
            yield from reports.filter(kind_name=name, ends__gte=since)


def watch() -> None:
    for mark, by_plant in _unseen(ChainHead.objects.all()):
        for events in by_plant:
            look_at(_reached(events, Report.objects.all()))
        Watch.objects.update_or_create(pk=mark.pk, defaults={"sequence": mark.sequence})
    look_at(Report.objects.filter(look_at__lte=timezone.now()))


def is_in_question(report: Report) -> bool:
    """Whether the next watch will look at it. Far cheaper than looking."""
    if report.look_at and report.look_at <= timezone.now():
        return True
    inspected = Plant.objects.filter(agency=report.organisation_id).values("organisation")
    heads = ChainHead.objects.filter(Q(pk=report.organisation_id) | Q(pk__in=inspected))
    alone = Report.objects.filter(pk=report.pk)
    return any(
        any(_reached(events, alone)) for _mark, by_plant in _unseen(heads) for events in by_plant
    )


def look_at(reports: Iterable[Report]) -> None:
    """A job that has yet to start will see the change. One that is running may not."""
    for report in reports:
        if not Job.objects.waiting().filter(subject=subject_of(report), lease_until=None).exists():
            queue_issue(report)
