"""Each user's choice of when to hear."""

from collections import Counter
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.db import transaction
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import User, plants_of
from ingrade.alerts.models import MailChoice
from ingrade.audit.people import record_for_user
from ingrade.standards import InputError


def choice_of(user: User) -> MailChoice:
    return MailChoice.objects.filter(user=user).first() or MailChoice(user=user)


def zones_of(user: User) -> list[str]:
    """The clocks of the user's plants, the commonest first."""
    zones = Counter(plants_of(user.posts).values_list("time_zone", flat=True))
    return [zone for zone, _count in zones.most_common()] or ["UTC"]


def zone_of(choice: MailChoice) -> ZoneInfo:
    return ZoneInfo(choice.time_zone or zones_of(choice.user)[0])


def last_round(choice: MailChoice, now: datetime) -> tuple[date, datetime]:
    """The day and time of the latest daily mail that is due. An hour that the clocks skip or
    repeat still comes once."""
    zone = zone_of(choice)
    today = now.astimezone(zone).date()
    days = [today - timedelta(days=back) for back in range(3)]
    rounds = [(day, datetime.combine(day, time(choice.hour), zone).astimezone(UTC)) for day in days]
    return next((day, at) for day, at in rounds if at <= now)


@transaction.atomic
def choose_mail(actor: Actor, *, is_digest: bool, hour: int, time_zone: str) -> None:
    user = actor.person()
    if not 0 <= hour <= 23:
        raise InputError(_("The hour is from 0 to 23."), field="hour")
    if time_zone and time_zone not in zones_of(user):
        raise InputError(_("None of your plants is in this time zone."), field="time_zone")
    chosen = {"is_digest": is_digest, "hour": hour, "time_zone": time_zone}
    MailChoice.objects.update_or_create(user=user, defaults=chosen)
    record_for_user(actor, "user.mail_chosen", user, **chosen)
