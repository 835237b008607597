"""Who hears of an alert."""

from collections.abc import Collection, Iterable
from datetime import datetime, timedelta

from django.db.models import Q

from ingrade.accounts.models import Membership, Role, User
from ingrade.alerts.models import Alert, Delivery, Note, Severity, Stage
from ingrade.alerts.permissions import ANSWER
from ingrade.jobs.enqueue import enqueue
from ingrade.mail import outbox

# So that an alert of the last few hours isn't followed at once by its reminder.
REMIND_AFTER = timedelta(hours=4)
ESCALATE_AFTER = timedelta(days=3)
ESCALATE_CRITICAL_AFTER = timedelta(days=1)


class Audience:
    def __init__(self, alert: Alert, posts: Iterable[Membership]) -> None:
        self.alert = alert
        self.posts = [post for post in posts if post.covers(alert.organisation_id, alert.plant)]

    def _with(self, roles: Collection[Role]) -> set[User]:
        return {post.user for post in self.posts if post.role in roles}

    @property
    def plant(self) -> set[User]:
        return self._with(ANSWER.roles)

    @property
    def reviewers(self) -> set[User]:
        """Inspectors look after plants. Engineers stand in for them, and have all the rest."""
        if not self.alert.needs_agency:
            return self._with([Role.PLANT_MANAGER])
        inspectors = self._with([Role.INSPECTOR])
        if self.alert.plant and inspectors:
            return inspectors
        return inspectors | self._with([Role.ENGINEER])

    def of_news(self, note: Note) -> set[User]:
        if note.kind in (Note.Kind.RETURNED, Note.Kind.ACCEPTED, Note.Kind.CLOSED):
            users = self.plant
        elif note.kind == Note.Kind.ANSWERED:
            users = self.reviewers
        else:
            users = self.plant | self.reviewers
        return users - {note.by}

    def of_reminder(self, at: datetime) -> dict[User, Delivery.Reason]:
        """Those whose turn it is and, once it has waited too long, those above them."""
        alert, waited = self.alert, at - self.alert.stage_since
        is_critical = alert.severity == Severity.CRITICAL
        users = set() if alert.stage == Stage.ANSWERED else self.plant
        if alert.stage != Stage.RETURNED:
            users |= self.reviewers
        if waited < (ESCALATE_CRITICAL_AFTER if is_critical else ESCALATE_AFTER):
            return dict.fromkeys(users if waited >= REMIND_AFTER else (), Delivery.Reason.REMINDER)
        above = [Role.PLANT_MANAGER, Role.INSPECTOR, Role.ENGINEER, Role.ADMINISTRATOR]
        return dict.fromkeys(users | self._with(above), Delivery.Reason.ESCALATION)


def posts_in_force(where: Q | None = None) -> list[Membership]:
    posts = Membership.objects.filter(where or Q(), user__is_active=True)
    return list(posts.select_related("user"))


def tell(note: Note) -> None:
    """Note who must hear, in the transaction of the news. A job writes the mail."""
    if not outbox.is_on():
        return
    alert = note.alert
    sides = [alert.organisation_id, *([alert.plant.agency_id] if alert.plant else [])]
    users = Audience(alert, posts_in_force(Q(organisation__in=sides))).of_news(note)
    if Delivery.objects.bulk_create(Delivery(alert=alert, user=u, note=note) for u in users):
        enqueue("alerts.mail_news")
