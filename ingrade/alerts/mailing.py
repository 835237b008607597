"""Turning deliveries into mail. A delivery gets one message, so a second run writes nothing."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from ingrade.accounts.models import User
from ingrade.alerts import letters
from ingrade.alerts.audience import Audience, posts_in_force
from ingrade.alerts.mail_choices import choice_of, last_round
from ingrade.alerts.models import Alert, Delivery, MailChoice
from ingrade.mail import outbox
from ingrade.mail.models import Message

# More news than this at one time, as from a file of tests, goes in one mail.
MOST_APART = 5
# After an outage, a daily mail this late leaves what it has to tell to the next.
_TOO_LATE = timedelta(hours=12)


def _unwritten() -> QuerySet[Delivery]:
    return Delivery.objects.filter(message=None)


def mail_news() -> None:
    by_digest = MailChoice.objects.filter(is_digest=True).values("user")
    for user in User.objects.filter(pk__in=_unwritten().values("user")).exclude(pk__in=by_digest):
        with transaction.atomic():
            news = _take_news(user)
            if len(news) > MOST_APART:
                _send(user, f"alerts:{news[0].pk}", letters.summary(news), news)
                continue
            for delivery in news:
                _send(user, f"alert:{delivery.note_id}", letters.news(delivery), [delivery])


def mail_daily() -> None:
    """Each user's one mail a day: their digest, and what still waits for them. It holds only what
    was so at its hour, so a day with nothing to tell then has no mail at all."""
    if not outbox.is_on():
        return
    now, posts = timezone.now(), posts_in_force()
    waiting = Alert.objects.filter(closed_at=None, is_quiet=False)
    audiences: dict[User, list[Audience]] = defaultdict(list)
    for alert in waiting.select_related("plant", "organisation"):
        audience = Audience(alert, posts)
        for user in {post.user for post in audience.posts}:
            audiences[user].append(audience)
    for user in {*audiences, *User.objects.filter(pk__in=_unwritten().values("user"))}:
        _mail_day(user, audiences[user], now)


def _mail_day(user: User, audiences: Sequence[Audience], now: datetime) -> None:
    choice = choice_of(user)
    day, at = last_round(choice, now)
    key = f"daily:{day}"
    written = Message.objects.filter(user=user, key=key)
    if now - at > _TOO_LATE or written.exists():
        return
    reminders = [
        Delivery(alert=audience.alert, user=user, reason=reason)
        for audience in audiences
        if (reason := audience.of_reminder(at).get(user))
    ]
    if not reminders and not _unwritten().filter(user=user, at__lte=at).exists():
        return
    with transaction.atomic():
        news = [delivery for delivery in _take_news(user) if choice.is_digest and delivery.at <= at]
        if (news or reminders) and not written.exists():
            _send(user, key, letters.summary(news, reminders), [*news, *reminders])


def _take_news(user: User) -> list[Delivery]:
    """Locks the user against a second worker. News that they may no longer see is dropped."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    news = _unwritten().filter(user=user)
    news.exclude(alert__in=Alert.objects.visible_to(user)).delete()
    return list(news.select_related("alert__plant", "alert__organisation", "note__by"))


def _send(user: User, key: str, letter: tuple[str, str], deliveries: Sequence[Delivery]) -> None:
    message = outbox.queue(user, key, *letter)
    for delivery in deliveries:
        delivery.message = message
        delivery.save()
