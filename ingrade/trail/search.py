"""The events that a user may see, narrowed by record, person and day."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.db.models import Q, QuerySet

from ingrade.accounts.models import Organisation, User, plants_of
from ingrade.audit.models import Event

SYSTEM = "(system)"  # no user name has brackets


def events_for(
    user: User,
    records: Sequence[str] = (),
    person: str = "",
    first: date | None = None,
    last: date | None = None,
) -> QuerySet[Event]:
    """Newest first. A record's events include those of what belongs to it."""
    events = Event.objects.visible_to(user)
    if records:
        events = events.filter(Q(subject__in=records) | Q(within__in=records))
    if person:
        events = events.filter(Q(user=None) if person == SYSTEM else Q(user__username=person))
    if first or last:
        within = Q(plant=None) & _days(first, last, "UTC")
        for zone in set(plants_of(user.posts).values_list("time_zone", flat=True)):
            within |= Q(plant__time_zone=zone) & _days(first, last, zone)
        events = events.filter(within)
    related = events.select_related("user", "plant", "organisation")
    return related.defer("seals").order_by("-at", "-pk")


def _days(first: date | None, last: date | None, zone: str) -> Q:
    def start(day: date) -> datetime:
        return datetime.combine(day, time(), ZoneInfo(zone))

    since = Q(at__gte=start(first)) if first else Q()
    return since & Q(at__lt=start(last + timedelta(days=1))) if last else since


def chains_of(user: User) -> QuerySet[Organisation]:
    """Whose reports the user may hold: their own organisation's, and its plants' companies'."""
    own = [post.organisation_id for post in user.posts]
    companies = plants_of(user.posts).values("organisation")
    return Organisation.objects.filter(Q(pk__in=own) | Q(pk__in=companies))
